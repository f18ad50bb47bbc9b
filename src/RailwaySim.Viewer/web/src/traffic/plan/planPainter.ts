import { type Bounds, boundsOf, overlap, type Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import { typeface } from "../../shell/canvas/labels";
import { disc, shape, SpritePool, type Stage } from "../../shell/canvas/stage";
import { activities, clearSignalPath } from "../looks";
import { MapPainter } from "../map/mapPainter";
import { mostTrainLabels, paintEventBadge, paintTrainMark, ring } from "../map/marks";
import type { EventInfo } from "../protocol";
import type { Selection, Traffic, Train } from "../traffic";
import { pickOnPlan } from "./picking";
import { PlanLayer } from "./planLayer";
import { sidesOf, writeEquipmentNames, writeStationNames } from "./planNames";
import { drawLine, isWithin, rightOf, type Sizes, sizesAt, viewOf } from "./sizes";
import type { Spot, TrackPlan } from "./trackPlan";

/** The pixels a kilometre to which the map is zoomed in to show a switch or signal that was searched for. */
const closeUp = 1500;
const arrow = shape(clearSignalPath);

/** Draws the traffic on a track plan, and says what lies under the pointer. */
export class PlanPainter extends MapPainter {
  private readonly track = new PlanLayer();
  private readonly under = new SpritePool({ isRenderGroup: true });
  private readonly over = new SpritePool({ isRenderGroup: true });
  /** The heads of the trains on screen, in its pixels. */
  private readonly drawn = new Map<number, Spot>();
  private sizes: Sizes;
  private view: Bounds;
  private hasChanged = true;

  constructor(
    traffic: Traffic,
    private readonly stage: Stage,
    private plan: TrackPlan,
  ) {
    super(traffic);
    stage.root.addChild(this.under, this.track, this.over);
    traffic.listen(() => (this.hasChanged = true));
    this.sizes = sizesAt(plan, stage.camera);
    this.view = plan.bounds;
  }

  advance(now: number): boolean {
    const { traffic } = this;
    const { camera } = this.stage;
    this.plan = traffic.railway.plan ?? this.plan;
    if (camera.world !== this.plan.bounds) {
      camera.world = this.plan.bounds;
      if (camera.isFitted) camera.fit();
    }
    const hasChanged = traffic.glideTo(now) || this.hasChanged;
    if (traffic.isFollowing && traffic.selection) this.reveal(traffic.selection, true);
    this.hasChanged = false;
    return hasChanged;
  }

  /** Brings something into view. */
  reveal(selection: Selection, always = false): void {
    const { camera } = this.stage;
    const point = this.placeOf(selection);
    const isHidden = (selection.kind === "switch" || selection.kind === "signal") && !this.sizes.showsEquipment;
    if (isHidden) camera.zoom(closeUp / camera.scale);
    if (point && (always || isHidden || !camera.shows(camera.toScreen(point), -40))) camera.lookAt(point);
  }

  paint(): void {
    const { traffic, stage, plan } = this;
    this.sizes = sizesAt(plan, stage.camera);
    this.view = viewOf(stage.camera, 30);
    this.drawn.clear();
    this.track.draw(plan, stage.camera, this.sizes);
    if (this.sizes.showsEquipment) this.paintSwitches();
    traffic.trains.forEach((train) => this.paintSetRoute(train));
    if (this.sizes.showsEquipment) this.paintSignals();
    traffic.trains.forEach((train) => this.paintTrain(train));
    traffic.events.forEach((event) => this.paintEvent(event));
    this.paintSelection();
    this.under.finish();
    this.over.finish();

    // Stations are named before trains, so that their names stay put as trains go by.
    const chosen = traffic.selection?.kind === "train" ? traffic.selection.index : -1;
    this.nameTrain(chosen, "accent");
    writeStationNames(traffic.railway, plan, stage, this.sizes);
    if (this.drawn.size <= mostTrainLabels) {
      this.drawn.forEach(({ point }) => stage.labels.avoid(point, 3));
      for (const { index, activity } of traffic.trains.values()) {
        if (index !== chosen) this.nameTrain(index, at(activities, activity).colour);
      }
    }
    if (this.sizes.showsNames) writeEquipmentNames(plan, stage, this.sizes);
  }

  protected outline(toScreen: (point: Point) => Point): Path2D {
    return this.plan.outline(toScreen);
  }

  protected headOf({ track, shown }: Train): Point | undefined {
    return track?.spotAt(shown)?.point;
  }

  protected pick(screen: Point): Selection | undefined {
    return pickOnPlan(screen, this.traffic, this.plan, this.stage.camera);
  }

  private placeOf({ kind, index }: Selection): Point | undefined {
    const { plan } = this;
    const train = this.traffic.trains.get(index);
    const railPieces = plan.info.rails[index] ?? [];
    switch (kind) {
      case "train":
        return train && this.headOf(train);
      case "node":
        return plan.stations[index]?.centre;
      case "rail":
        return this.middleOf(railPieces);
      case "track":
        return plan.pieces[index]?.overlaps(this.view) ? undefined : plan.pieces[index]?.pointAt(0.5);
      case "switch":
        return plan.switches[index]?.point;
      case "signal":
        return plan.signals[index]?.point;
    }
  }

  /** The middle of the longest of some pieces. */
  private middleOf(pieces: number[]): Point | undefined {
    const lines = pieces.map((piece) => at(this.plan.pieces, piece));
    return lines.sort((one, other) => other.length - one.length)[0]?.pointAt(0.5);
  }

  private paintLine(pool: SpritePool, points: Point[], width: number, colour: string, alpha = 1): void {
    if (!overlap(boundsOf(points), this.view)) return;
    const onScreen = points.map((point) => this.stage.camera.toScreen(point));
    drawLine(pool, onScreen, width, colour, alpha);
  }

  private tint(pieces: number[], colour: string, alpha: number): void {
    for (const line of pieces.flatMap((piece) => this.plan.pieces[piece] ?? [])) {
      if (line.overlaps(this.view)) this.paintLine(this.under, line.points, this.sizes.train + 5, colour, alpha);
    }
  }

  /** The leg that a switch lies to is drawn bright, and the other has a gap. */
  private paintSwitches(): void {
    const { scale } = this.stage.camera;
    const { track, lamp } = this.sizes;
    const branching = new Set(this.traffic.frame.plan?.branchingSwitches);
    const legKm = this.plan.info.isSchematic ? 0.012 : Math.max(0.012, (1.5 * lamp) / scale);
    const shown = [...this.plan.switches.entries()].filter(([, { point }]) => isWithin(point, this.view));
    for (const isSet of [false, true]) {
      for (const [index, { straight, branch }] of shown) {
        const leg = branching.has(index) === isSet ? branch : straight;
        const points = leg.part(0, Math.min(0.5, legKm / leg.length));
        this.paintLine(this.over, points, isSet ? track : track + 1.5, isSet ? "text" : "map");
      }
    }
  }

  /**
   * A signal stands to the right of its track. At stop it shows a red disc, and when clear a green arrow. At caution the arrow
   * is yellow, and at preliminary caution there are two.
   */
  private paintSignals(): void {
    const { lamp, beside } = this.sizes;
    const clear = new Set(this.traffic.frame.plan?.clearSignals);
    const caution = new Set(this.traffic.frame.plan?.cautionSignals);
    const preliminary = new Set(this.traffic.frame.plan?.preliminarySignals);
    this.plan.signals.forEach(({ point, direction }, index) => {
      if (at(this.plan.info.signals, index).isBufferStop || !isWithin(point, this.view)) return;
      const head = rightOf(this.stage.camera.toScreen(point), direction, beside);
      const foot = { x: head.x - 1.1 * lamp * direction.x, y: head.y - 1.1 * lamp * direction.y };
      this.over.line(foot, head, 1.2, "muted");
      if (this.sizes.showsNames)
        this.over.line(rightOf(foot, direction, -lamp / 3), rightOf(foot, direction, lamp / 3), 1.2, "muted");
      const angle = Math.atan2(direction.y, direction.x);
      const colour = caution.has(index) || preliminary.has(index) ? "wait" : "clear";
      if (clear.has(index)) this.over.place(arrow, head, angle, 1.4 * lamp, 1.4 * lamp, colour);
      else this.over.place(disc, head, 0, lamp, lamp, "bad");
      const second = { x: head.x + lamp * direction.x, y: head.y + lamp * direction.y };
      if (preliminary.has(index)) this.over.place(arrow, second, angle, 1.4 * lamp, 1.4 * lamp, colour);
      if (this.sizes.showsNames) this.stage.labels.avoid(head, 1);
    });
  }

  private paintSetRoute({ track, shown }: Train): void {
    for (const points of track?.linesBetween(shown - track.length, Infinity) ?? []) {
      this.paintLine(this.over, points, this.sizes.track + 1.4, "route");
    }
  }

  private paintTrain({ index, track, shown, activity }: Train): void {
    const { camera } = this.stage;
    const head = track?.spotAt(shown);
    if (!track || !head) return;
    for (const points of track.linesBetween(shown - track.length, shown)) {
      this.paintLine(this.over, points, this.sizes.train, at(activities, activity).colour);
    }
    if (!isWithin(head.point, this.view)) return;
    const point = camera.toScreen(head.point);
    const size = this.traffic.trains.size > mostTrainLabels && !this.sizes.showsEquipment ? 8 + camera.scale / 60 : 16;
    paintTrainMark(this.over, point, Math.atan2(head.direction.y, head.direction.x), size, activity);
    this.drawn.set(index, { point, direction: head.direction });
  }

  private nameTrain(index: number, colour: string): void {
    const head = this.drawn.get(index);
    if (!head) return;
    const style = { font: `600 11px ${typeface}`, colour, gap: colour === "accent" ? 18 : 13 };
    this.stage.labels.write(this.traffic.railway.trainName(index), head.point, style, sidesOf(head.direction).reverse());
  }

  private paintEvent(event: EventInfo): void {
    const place = event.node === null ? this.middleOf(event.pieces) : this.plan.stations[event.node]?.centre;
    this.tint(event.pieces, event.kind === "weather" ? "weather" : "warn", 0.3);
    if (place) paintEventBadge(this.over, this.stage.labels, event, this.stage.camera.toScreen(place));
  }

  private paintSelection(): void {
    const { selection, details } = this.traffic;
    if (!selection) return;
    const { kind, index } = selection;
    const place = this.placeOf(selection);
    if (details) this.tint(details.pieces, "accent", 0.22);
    if (kind === "rail") this.tint(this.plan.info.rails[index] ?? [], "accent", 0.4);
    else if (kind === "track") this.tint([index], "accent", 0.5);
    else if (place) {
      const signal = kind === "signal" ? this.plan.signals[index] : undefined;
      const point = this.stage.camera.toScreen(place);
      this.over.place(ring, signal ? rightOf(point, signal.direction, this.sizes.beside) : point, 0, 28, 28, "accent");
    }
  }
}
