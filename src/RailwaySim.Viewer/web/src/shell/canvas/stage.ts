import { autoDetectRenderer, Container, type Renderer, Sprite, Texture } from "pixi.js";
// Despite its name, this is what lets PixiJS run under a policy that forbids eval.
import "pixi.js/unsafe-eval";
import { Camera, type Point } from "./camera";
import { Labels } from "./labels";
import { Observable } from "../observable";
import { type Pointing, Steering } from "./steering";
import { theme } from "../theme";

/** What a scene draws, on the map and on the mini-map. */
export interface Painter extends Pointing {
  /** Moves the scene on to a moment of the page's clock, and says whether that changed the picture. */
  advance(now: number): boolean;
  paint(): void;
  /** Draws the whole world small. */
  paintMiniMap(pen: CanvasRenderingContext2D, toScreen: (point: Point) => Point): void;
}

/** Sprites that are handed out afresh for each picture, so that drawing allocates little. */
export class SpritePool extends Container<Sprite> {
  private used = 0;

  place(texture: Texture, { x, y }: Point, rotation: number, width: number, height: number, tint: string, alpha = 1): void {
    const sprite = this.children[this.used++] ?? this.addChild(new Sprite({ anchor: 0.5 }));
    sprite.texture = texture;
    sprite.position.set(x, y);
    sprite.scale.set(width / texture.width, height / texture.height);
    sprite.rotation = rotation;
    sprite.tint = theme.tint(tint);
    sprite.alpha = alpha;
    sprite.visible = true;
  }

  line(from: Point, to: Point, width: number, tint: string, alpha = 1): void {
    this.stretch(stroke, from, to, width * 2, tint, alpha);
  }

  /** A wide line, whose edges stay sharp. */
  band(from: Point, to: Point, width: number, tint: string, alpha = 1): void {
    this.stretch(wideStroke, from, to, width * 1.25, tint, alpha);
  }

  private stretch(texture: Texture, from: Point, to: Point, width: number, tint: string, alpha: number): void {
    const dx = to.x - from.x;
    const dy = to.y - from.y;
    this.place(texture, { x: from.x + dx / 2, y: from.y + dy / 2 }, Math.atan2(dy, dx), Math.hypot(dx, dy), width, tint, alpha);
  }

  /** Hides the sprites that this picture did not use. */
  finish(): void {
    this.children.slice(this.used).forEach((sprite) => (sprite.visible = false));
    this.used = 0;
  }
}

/** A white shape to tint, from an SVG path in a box of 24 by 24. */
export function shape(path: string, style: "fill" | "stroke" | "halo" = "fill"): Texture {
  const canvas = Object.assign(document.createElement("canvas"), { width: 64, height: 64 });
  const pen = penOf(canvas);
  pen.scale(64 / 24, 64 / 24);
  Object.assign(pen, {
    fillStyle: "white",
    strokeStyle: "white",
    lineWidth: style === "halo" ? 3.4 : 2,
    lineJoin: "round",
    lineCap: "round",
  });
  if (style !== "stroke") pen.fill(new Path2D(path), "evenodd");
  if (style !== "fill") pen.stroke(new Path2D(path));
  return Texture.from({ resource: canvas, autoGenerateMipmaps: true });
}

export const disc = shape("M12 1a11 11 0 1 0 .01 0z");

export function penOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("This browser cannot draw on a canvas.");
  return pen;
}

// Clear edges smooth a line, at far less cost than multisampling.
const strokeOf = (solidRows: number) =>
  Texture.from({
    resource: new Uint8Array(4 * (solidRows + 2)).fill(255, 4, 4 * (solidRows + 1)),
    width: 1,
    height: solidRows + 2,
    alphaMode: "premultiplied-alpha",
  });
const stroke = strokeOf(2);
const wideStroke = strokeOf(8);

/** In milliseconds. After a longer pause, as in a hidden tab, a held key must not throw the map far away. */
const longestFrame = 100;

/** The map's canvases, its camera and its frame loop. It paints only when something has changed. */
export class Stage extends Observable {
  readonly element = Object.assign(document.createElement("div"), { className: "canvases" });
  readonly camera = new Camera();
  readonly root = new Container();
  readonly labels: Labels;
  painter?: Painter;
  framesASecond = 0;
  /** The mean milliseconds of script in the frames painted during the last second. */
  scriptTime = 0;
  private readonly overlay = document.createElement("canvas");
  private painted = "";

  private constructor(private readonly renderer: Renderer) {
    super();
    this.element.append(renderer.canvas, this.overlay);
    this.labels = new Labels(penOf(this.overlay), this.camera);
    new ResizeObserver(() => this.resize()).observe(this.element);
  }

  static async create(): Promise<Stage> {
    return new Stage(
      await autoDetectRenderer({ preference: "webgl", backgroundAlpha: 0, resolution: devicePixelRatio, autoDensity: true }),
    );
  }

  run(painter: Painter): void {
    this.painter = painter;
    const steering = new Steering(this.element, this.camera, painter);
    let last = 0;
    let counted = { since: 0, frames: 0, paints: 0, scriptTime: 0 };
    const frame = (now: number) => {
      const began = performance.now();
      steering.advance(Math.min(now - last, longestFrame) / 1000);
      last = now;
      counted.frames++;
      if (this.paint(painter, now)) {
        counted.paints++;
        counted.scriptTime += performance.now() - began;
      }
      if (now - counted.since >= 1000) {
        this.framesASecond = Math.round((1000 * counted.frames) / (now - counted.since));
        if (counted.paints > 0) this.scriptTime = counted.scriptTime / counted.paints;
        counted = { since: now, frames: 0, paints: 0, scriptTime: 0 };
        this.changed();
      }
      requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
  }

  private paint(painter: Painter, now: number): boolean {
    const hasMoved = painter.advance(now);
    const { centre, scale, width, height } = this.camera;
    const view = [centre.x, centre.y, scale, width, height, theme.isDark].join();
    if (!hasMoved && view === this.painted) return false;
    if (view !== this.painted) this.element.dataset.view = view;
    this.painted = view;
    this.labels.clear();
    painter.paint();
    this.renderer.render(this.root);
    return true;
  }

  private resize(): void {
    const width = Math.max(1, this.element.clientWidth);
    const height = Math.max(1, this.element.clientHeight);
    Object.assign(this.camera, { width, height });
    this.renderer.resize(width, height);
    Object.assign(this.overlay, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    penOf(this.overlay).scale(devicePixelRatio, devicePixelRatio);
    if (this.camera.isFitted) this.camera.fit();
    this.painted = "";
  }
}
