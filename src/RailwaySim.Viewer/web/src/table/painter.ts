import { Container, Graphics } from "pixi.js";
import { boundsOf, type Point } from "../shell/canvas/camera";
import { typeface } from "../shell/canvas/labels";
import type { Painter, Stage } from "../shell/canvas/stage";
import { theme } from "../shell/theme";
import { drawCar } from "./cars";
import { drawDecoupler, drawSemaphore, drawShed, drawSpeedSign, drawSwitch, freeSide, type Side } from "./marks";
import type { Play } from "./play";
import type { TableFrame, TableLayout, TablePiece, TablePose, TableTrain } from "./protocol";
import { beside, drawScenery, trace } from "./scenery";
import { Smoke } from "./smoke";

const flashTime = 1000;
// From this many pixels an inch, a car has room for its number.
const legibleScale = 6;

interface Target {
  at: [number, number];
  click(): void;
}

/** Draws the table top, and turns clicks into commands. */
export class TablePainter implements Painter {
  private readonly world = new Container();
  private readonly moving = new Graphics();
  private readonly flashes = new Map<number, number>();
  private readonly sides = new Map<TablePose, Side>();
  private readonly smoke = new Smoke();
  private scenery?: Graphics;
  private shown?: { layout: TableLayout; isDark: boolean };
  private frame?: TableFrame;
  private hasDecouplers = false;
  private targets: Target[] = [];

  constructor(
    private readonly play: Play,
    private readonly stage: Stage,
  ) {
    stage.root.addChild(this.world).addChild(this.moving);
  }

  /** Marks grow when the table is small on the screen, so that they can still be hit. */
  private get size(): number {
    return Math.max(1, 4.5 / this.stage.camera.scale);
  }

  advance(): boolean {
    const { layout, frame } = this.play;
    const { camera } = this.stage;
    if (layout !== this.shown?.layout || theme.isDark !== this.shown.isDark) {
      this.scenery?.destroy();
      this.sides.clear();
      this.smoke.clear();
      this.scenery = this.world.addChildAt(drawScenery(layout), 0);
      this.hasDecouplers = layout.pieces.some(({ kind }) => kind === "decoupler");
      this.shown = { layout, isDark: theme.isDark };
      const { left, top, right, bottom } = boundsOf(layout.pieces.flatMap(({ outline }) => outline.map(([x, y]) => ({ x, y }))));
      camera.world = { left: left - 6, top: top - 6, right: right + 6, bottom: bottom + 6 };
      if (camera.isFitted) camera.fit();
    }
    const isNew = frame !== this.frame;
    this.frame = frame;
    return isNew;
  }

  paint(): void {
    const { camera } = this.stage;
    const { frame } = this.play;
    this.world.position.copyFrom(camera.toScreen({ x: 0, y: 0 }));
    this.world.scale.set(camera.scale);
    this.moving.clear();
    this.targets = [];
    if (this.play.showsLocks) this.paintLocks();
    this.paintSwitches();
    frame.trains.forEach((train) => this.paintTrain(train));
    this.paintSmoke();
    this.paintWorkingPieces();
  }

  paintMiniMap(pen: CanvasRenderingContext2D, toScreen: (point: Point) => Point): void {
    Object.assign(pen, { strokeStyle: theme.colour("muted"), lineWidth: 1 });
    pen.beginPath();
    for (const { outline } of this.play.layout.pieces) {
      outline.map(([x, y]) => toScreen({ x, y })).forEach(({ x, y }, index) => (index ? pen.lineTo(x, y) : pen.moveTo(x, y)));
    }
    pen.stroke();
  }

  click(screen: Point): void {
    const target = this.targetAt(screen);
    if (target) target.click();
    else this.play.update({ train: 0, generator: 0, reply: undefined });
  }

  isOver(screen: Point): boolean {
    return this.targetAt(screen) !== undefined;
  }

  panned(): void {
    this.frame = undefined;
  }

  private targetAt(screen: Point): Target | undefined {
    const { x, y } = this.stage.camera.toWorld(screen);
    const distance = ({ at }: Target) => Math.hypot(at[0] - x, at[1] - y);
    return this.targets
      .filter((target) => distance(target) < 2.6 * this.size)
      .sort((one, other) => distance(one) - distance(other))[0];
  }

  private paintLocks(): void {
    const { layout, frame } = this.play;
    for (const piece of frame.trains.flatMap((train) => train.locks)) {
      trace(this.moving, layout.pieces[piece]?.outline ?? []).stroke({ width: 3.4, color: theme.colour("accent"), alpha: 0.5 });
    }
  }

  private paintSwitches(): void {
    const { layout, frame } = this.play;
    layout.switches.forEach(({ at, routes }, index) => {
      const { route = 0, isLocked = false } = frame.switches[index] ?? {};
      this.offer(drawSwitch(this.moving, at, routes[route] ?? [], isLocked, this.size), () =>
        this.play.command(`switch ${index + 1}`),
      );
    });
  }

  private paintTrain({ id, cars }: TableTrain): void {
    // Numbers tell cars of one colour apart, which matters only where trains can be split.
    const showsNumbers = this.hasDecouplers && this.stage.camera.scale >= legibleScale;
    for (const car of cars.filter((each) => each.isVisible)) {
      const spot = drawCar(this.moving, car, id === this.play.train, this.size);
      this.offer(spot, () => this.play.update({ train: id, generator: 0, reply: undefined }));
      if (showsNumbers && !car.isCab) this.write(`${car.number}`, spot);
    }
  }

  private paintSmoke(): void {
    if (this.play.showsSmoke) this.smoke.advance(this.play.frame);
    else this.smoke.clear();
    this.smoke.draw(this.moving);
  }

  private paintWorkingPieces(): void {
    const counts = new Map<TablePiece["kind"], number>();
    this.play.layout.pieces.forEach((piece, index) => {
      const number = (counts.get(piece.kind) ?? 0) + 1;
      counts.set(piece.kind, number);
      this.paintPiece(piece, index, number);
    });
  }

  /** Commands take a piece's number among those of its kind. */
  private paintPiece({ kind, at, speedLimit }: TablePiece, index: number, number: number): void {
    const { moving, size, play } = this;
    switch (kind) {
      case "semaphore":
        this.offer(drawSemaphore(moving, at, this.sideOf(at, 1), play.frame.red.includes(index), size), () =>
          play.command(`semaphore ${number}`),
        );
        break;
      case "decoupler":
        for (const spot of drawDecoupler(moving, at, performance.now() < (this.flashes.get(index) ?? 0), size)) {
          this.offer(spot, () => {
            this.flashes.set(index, performance.now() + flashTime);
            play.command(`decouple ${number}`);
          });
        }
        break;
      case "speedSign":
        drawSpeedSign(moving, at, this.sideOf(at, -1), size);
        this.write(`${speedLimit} in/s`, beside(at, this.sideOf(at, -1) * (2 + 4.5 * size)));
        break;
      case "generator":
        this.offer(drawShed(moving, at, kind), () => play.update({ generator: number, train: 0, reply: undefined }));
        this.write(`generator ${number}`, beside(at, -3 - 2 * size, -2));
        break;
      case "bin":
        drawShed(moving, at, kind);
        this.write("bin", beside(at, -3 - 2 * size, 2));
        break;
    }
  }

  private sideOf(at: TablePose, usual: Side): Side {
    const side = this.sides.get(at) ?? freeSide(this.play.layout, at, usual);
    this.sides.set(at, side);
    return side;
  }

  private offer(at: Target["at"], click: () => void): void {
    this.targets.push({ at, click });
  }

  private write(text: string, [x, y]: [number, number]): void {
    this.stage.labels.write(
      text,
      this.stage.camera.toScreen({ x, y }),
      { font: `600 11px ${typeface}`, colour: "text", gap: 0 },
      [{ x: 0, y: 0 }],
    );
  }
}
