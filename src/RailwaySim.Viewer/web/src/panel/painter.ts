import { boundsOf, distanceToSegment, type Point } from "../shell/canvas/camera";
import { typeface } from "../shell/canvas/labels";
import { disc, type Painter, SpritePool, type Stage } from "../shell/canvas/stage";
import { theme } from "../shell/theme";
import type { PanelModel } from "./panelModel";
import type { PanelPlan, PanelSignal, PanelRoute } from "./protocol";

const centred = [{ x: 0, y: 0 }];
const reach = 14;

/** Draws the track plan as a signaller's panel, and turns clicks into presses. */
export class PanelPainter implements Painter {
  private readonly sprites = new SpritePool();
  private isStale = true;
  private shown?: PanelPlan;

  constructor(
    private readonly model: PanelModel,
    private readonly stage: Stage,
  ) {
    stage.root.addChild(this.sprites);
    model.listen(() => (this.isStale = true));
  }

  /** Marks keep a size that can be read and hit, whatever the zoom. */
  private get size(): number {
    return Math.min(1.35, Math.max(0.45, this.stage.camera.scale));
  }

  advance(): boolean {
    const { plan } = this.model;
    const { camera } = this.stage;
    const { isStale } = this;
    if (plan !== this.shown) {
      const { left, top, right, bottom } = boundsOf(plan.strokes.flatMap(({ from, to }) => [from, to]));
      camera.world = { left, top: top - 30, right, bottom: bottom + 30 };
      if (camera.isFitted) camera.fit();
    }
    this.shown = plan;
    this.isStale = false;
    return isStale;
  }

  paint(): void {
    this.paintTrack();
    const names = this.model.plan.signals.map((signal) => this.paintSignal(signal));
    this.paintTrains();
    names.forEach((write) => write());
    this.paintLabels();
    this.sprites.finish();
  }

  paintMiniMap(pen: CanvasRenderingContext2D, toScreen: (point: Point) => Point): void {
    Object.assign(pen, { strokeStyle: theme.colour("muted"), lineWidth: 1 });
    pen.beginPath();
    for (const [from, to] of this.model.plan.strokes.map((stroke) => [toScreen(stroke.from), toScreen(stroke.to)] as const)) {
      pen.moveTo(from.x, from.y);
      pen.lineTo(to.x, to.y);
    }
    pen.stroke();
  }

  click(screen: Point): void {
    const signal = this.signalAt(screen);
    if (signal && !this.model.replayed) this.model.press(signal);
    else this.model.update({ entry: undefined, block: this.blockAt(screen) });
  }

  isOver(screen: Point): boolean {
    return (this.signalAt(screen) ?? this.blockAt(screen)) !== undefined;
  }

  panned(): void {
    this.isStale = true;
  }

  /** A signal stands on the driver's right. */
  private lampOf({ at, facesRight, isTrackEnd }: PanelSignal): Point {
    const { x, y } = this.stage.camera.toScreen(at);
    const way = isTrackEnd ? 0 : facesRight ? this.size : -this.size;
    return { x: x - 9 * way, y: y + 17 * way };
  }

  private signalAt(screen: Point): PanelSignal | undefined {
    const distance = (signal: PanelSignal) => Math.hypot(this.lampOf(signal).x - screen.x, this.lampOf(signal).y - screen.y);
    return this.model.plan.signals
      .filter((signal) => distance(signal) < reach)
      .sort((one, other) => distance(one) - distance(other))[0];
  }

  private blockAt(screen: Point): string | undefined {
    const { strokes, pieces, file } = this.model.plan;
    const { camera } = this.stage;
    const hit = strokes.find(
      ({ piece, from, to }) =>
        !pieces[piece]?.isPoint && distanceToSegment(screen, camera.toScreen(from), camera.toScreen(to)) < reach,
    );
    return hit && file !== null ? pieces[hit.piece]?.name : undefined;
  }

  private paintTrack(): void {
    const { plan, picture, lit, block } = this.model;
    const { camera } = this.stage;
    const lies = new Map(picture.lies.map(({ point, lie }) => [point, lie]));
    const trains = new Set(picture.trains.map(({ section }) => section));
    const reserved = new Set(picture.reserved);
    const piecesOf = (routes: PanelRoute[]) =>
      new Map(routes.flatMap((route) => route.pieces).map(({ piece, lie }) => [piece, lie]));
    const set = piecesOf(plan.routes.filter((route) => picture.routes.includes(route.id)));
    const glowing = piecesOf(lit ? [lit] : []);
    for (const { piece: index, lie, ...ends } of plan.strokes) {
      const piece = plan.pieces[index];
      const from = camera.toScreen(ends.from);
      const to = camera.toScreen(ends.to);
      if (!piece) continue;
      const isOpen = !lie || lie === (lies.get(piece.name) ?? piece.rest);
      if (piece.name === block || (glowing.has(index) && (!lie || lie === glowing.get(index))))
        this.sprites.line(from, to, 16 * this.size, "accent", 0.55);
      const colour = !isOpen
        ? "idle"
        : trains.has(piece.section)
          ? "bad"
          : set.has(index) && reserved.has(piece.section)
            ? "set"
            : "track";
      this.sprites.line(from, to, (isOpen ? 6 : 3) * this.size, colour);
      if (lie === "plus" && picture.locked.includes(piece.name))
        this.sprites.place(disc, from, 0, 15 * this.size, 15 * this.size, "warn");
    }
  }

  /** Returns the writing of its name, which must wait until all lamps have their room. */
  private paintSignal(signal: PanelSignal): () => void {
    const { size } = this;
    const lamp = this.lampOf(signal);
    const foot = this.stage.camera.toScreen(signal.at);
    const way = signal.facesRight ? 1 : -1;
    if (signal === this.model.entry) this.sprites.place(disc, lamp, 0, 28 * size, 28 * size, "accent");
    if (signal.isOpenEnd) {
      const tip = { x: lamp.x + 4 * way * size, y: lamp.y };
      for (const side of [-1, 1])
        this.sprites.line({ x: tip.x - 12 * way * size, y: tip.y + 9 * side * size }, tip, 3 * size, "track");
    } else if (signal.isTrackEnd) {
      this.sprites.line({ x: lamp.x, y: lamp.y - 9 * size }, { x: lamp.x, y: lamp.y + 9 * size }, 4 * size, "track");
    } else {
      const elbow = { x: lamp.x - 17 * way * size, y: lamp.y };
      this.sprites.line({ x: elbow.x, y: foot.y }, elbow, 2, "muted");
      this.sprites.line(elbow, lamp, 2, "muted");
      this.sprites.place(disc, lamp, 0, 16 * size, 16 * size, this.model.picture.cleared.includes(signal.name) ? "set" : "bad");
    }
    return () =>
      this.write(
        signal.name,
        { x: lamp.x - (signal.isTrackEnd ? 0 : 5 * way), y: lamp.y + (signal.isTrackEnd ? -1 : way) * (9 * size + 9) },
        "600 12px",
        "text",
      );
  }

  private paintTrains(): void {
    const { plan, picture } = this.model;
    for (const { section, train } of picture.trains) {
      const label = plan.labels.find(({ piece }) => plan.pieces[piece]?.section === section);
      if (label) this.write(`${train} in ${label.text}`, this.stage.camera.toScreen(label.at), "700 13px", "bad");
    }
  }

  private paintLabels(): void {
    const { plan, picture } = this.model;
    for (const { piece, text, at } of plan.labels) {
      this.write(
        text,
        this.stage.camera.toScreen(at),
        plan.pieces[piece]?.isPoint ? "600 12px" : "12px",
        picture.locked.includes(text) ? "warn" : "muted",
      );
    }
  }

  private write(text: string, at: Point, font: string, colour: string): void {
    if (this.stage.camera.shows(at, 60))
      this.stage.labels.write(text, at, { font: `${font} ${typeface}`, colour, gap: 0 }, centred);
  }
}
