import { Container, Graphics } from "pixi.js";
import { boundsOf, type Point } from "../shell/camera";
import { typeface } from "../shell/labels";
import type { Painter, Stage } from "../shell/stage";
import { theme } from "../shell/theme";
import type { Play } from "./play";
import type { Frame, Kind, Layout, Pose, Train } from "./protocol";
import { beside, drawScenery, trace } from "./scenery";

const flashTime = 1000;
// A rounded rear, and a nose that tapers to 35 % of the width.
const cab = [[-2, -0.6], [-1.85, -0.9], [-1.5, -1], [0.9, -1], [2, -0.35], [2, 0.35], [0.9, 1], [-1.5, 1], [-1.85, 0.9], [-2, 0.6]] as const;
const car = [[-1.5, -0.7], [-1.4, -0.92], [-1.2, -1], [1.2, -1], [1.4, -0.92], [1.5, -0.7], [1.5, 0.7], [1.4, 0.92], [1.2, 1], [-1.2, 1], [-1.4, 0.92], [-1.5, 0.7]] as const;
const roof = [[-1.5, -0.65], [-0.2, -0.65], [-0.2, 0.65], [-1.5, 0.65]] as const;

interface Target {
  at: [number, number];
  click(): void;
}

/** Draws the table top, and turns clicks into commands. */
export class TablePainter implements Painter {
  private readonly world = new Container();
  private readonly moving = new Graphics();
  private readonly flashes = new Map<number, number>();
  private scenery?: Graphics;
  private shown?: { layout: Layout; isDark: boolean };
  private frame?: Frame;
  private targets: Target[] = [];

  constructor(private readonly play: Play, private readonly stage: Stage) {
    stage.root.addChild(this.world).addChild(this.moving);
  }

  /** Marks grow when the table is small on the screen, so that they can still be hit. */
  private get size(): number {
    return Math.max(1, 4.5 / this.stage.camera.scale);
  }

  advance(): boolean {
    const [{ layout, frame }, { camera }] = [this.play, this.stage];
    if (layout !== this.shown?.layout || theme.isDark !== this.shown.isDark) {
      this.scenery?.destroy();
      this.scenery = this.world.addChildAt(drawScenery(layout), 0);
      this.shown = { layout, isDark: theme.isDark };
      const { left, top, right, bottom } = boundsOf(layout.pieces.flatMap(({ outline }) => outline.map(([x, y]) => ({ x, y }))));
      camera.world = { left: left - 6, top: top - 6, right: right + 6, bottom: bottom + 6 };
      if (camera.isFitted) camera.fit();
    }
    return this.frame !== (this.frame = frame);
  }

  paint(): void {
    const [{ camera }, { frame, layout }] = [this.stage, this.play];
    this.world.position.copyFrom(camera.toScreen({ x: 0, y: 0 }));
    this.world.scale.set(camera.scale);
    this.moving.clear();
    this.targets = [];
    for (const piece of this.play.showsLocks ? frame.trains.flatMap((train) => train.locks) : []) {
      trace(this.moving, layout.pieces[piece]?.outline ?? []).stroke({ width: 3.4, color: theme.colour("accent"), alpha: 0.5 });
    }
    this.paintSwitches();
    frame.trains.forEach((train) => this.paintTrain(train));
    this.paintWorkingPieces();
  }

  sketch(pen: CanvasRenderingContext2D, toScreen: (point: Point) => Point): void {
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
    return this.targets.filter((target) => distance(target) < 2.6 * this.size).sort((one, other) => distance(one) - distance(other))[0];
  }

  private paintSwitches(): void {
    const [{ moving, size }, { layout, frame }] = [this, this.play];
    layout.switches.forEach(({ at: [x, y], routes }, index) => {
      const state = frame.switches[index];
      const colour = state?.isLocked ? "#ffb547" : "#3ddc84";
      trace(moving, routes[state?.route ?? 0] ?? []).stroke({ width: 0.6 * size, color: colour, cap: "round" }).circle(x, y, size).fill(colour).stroke({ width: 0.25 * size, color: "#111" });
      this.targets.push({ at: [x, y], click: () => this.play.command(`switch ${index + 1}`) });
    });
  }

  private paintTrain({ id, cars }: Train): void {
    const isPicked = id === this.play.train;
    const outline = (at: Pose, corners: readonly (readonly [number, number])[]) => this.moving.poly(corners.flatMap(([ahead, right]) => beside(at, right, ahead)));
    for (const { at, colour, isCab } of cars.filter((each) => each.isVisible)) {
      outline(at, isCab ? cab : car).fill(colour).stroke({ width: isPicked ? 0.35 * this.size : 0.14, color: isPicked ? theme.colour("accent") : colour === "#000000" ? "#999" : "#111" });
      if (isCab) outline(at, roof).fill("#8a4a00");
      this.targets.push({ at: [at[0], at[1]], click: () => this.play.update({ train: id, generator: 0, reply: undefined }) });
    }
  }

  private paintWorkingPieces(): void {
    const [{ moving, size, play }, counts] = [this, new Map<Kind, number>()];
    play.layout.pieces.forEach(({ kind, outline: [pose], speedLimit }, index) => {
      const number = (counts.get(kind) ?? 0) + 1;
      const aside = beside(pose, 1.6 + 1.3 * size);
      counts.set(kind, number);
      if (kind === "semaphore") {
        moving.moveTo(pose[0], pose[1]).lineTo(...aside).stroke({ width: 0.25, color: "#222" }).circle(...aside, 1.2 * size).fill(play.frame.red.includes(index) ? "#ff3b30" : "#3ddc84").stroke({ width: 0.35 * size, color: "#111" });
        this.targets.push({ at: aside, click: () => play.command(`semaphore ${number}`) });
      } else if (kind === "decoupler") {
        for (const side of [-1, 1]) {
          moving.poly([...beside(pose, side * 1.5), ...beside(pose, side * (1.5 + 1.8 * size), -size), ...beside(pose, side * (1.5 + 1.8 * size), size)]).fill(performance.now() < (this.flashes.get(index) ?? 0) ? "#ff3b30" : "#ff9f1c");
          this.targets.push({ at: beside(pose, side * (1.5 + size)), click: () => { this.flashes.set(index, performance.now() + flashTime); play.command(`decouple ${number}`); } });
        }
      } else if (kind === "speedSign") {
        moving.circle(...aside, 1.6 * size).fill("#fff").stroke({ width: 0.4 * size, color: "#d7191c" });
        this.write(`${speedLimit} in/s`, beside(pose, 2 + 5 * size));
      } else if (kind === "generator" || kind === "bin") {
        const [back, front] = kind === "bin" ? [-1, 5] : [-5, 1];
        moving.poly([...beside(pose, -2.2, back), ...beside(pose, 2.2, back), ...beside(pose, 2.2, front), ...beside(pose, -2.2, front)]).fill(kind === "bin" ? "#8f3b32" : "#2b6cb0").stroke({ width: 0.3, color: "#111" });
        this.write(kind === "bin" ? "bin" : `generator ${number}`, beside(pose, -3 - 2 * size, (back + front) / 2));
        if (kind === "generator") this.targets.push({ at: beside(pose, 0, -2), click: () => play.update({ generator: number, train: 0, reply: undefined }) });
      }
    });
  }

  private write(text: string, [x, y]: [number, number]): void {
    this.stage.labels.write(text, this.stage.camera.toScreen({ x, y }), { font: `600 11px ${typeface}`, colour: "text", gap: 0 }, [{ x: 0, y: 0 }]);
  }
}
