import { boundsOf, distanceToSegment, type Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import { typeface } from "../../shell/canvas/labels";
import { disc, SpritePool, type Stage } from "../../shell/canvas/stage";
import { theme } from "../../shell/theme";
import { activities } from "../looks";
import { MapPainter } from "./mapPainter";
import { mostTrainLabels, paintEventBadge, paintTrainMark, ring } from "./marks";
import type { EventInfo } from "../protocol";
import type { Railway, Route } from "../railway";
import { beside, TrackLayer } from "./trackLayer";
import type { Selection, Traffic, Train } from "../traffic";

const trailSeconds = 150;
const trailSteps = 3;
const aboveOrBelow = [
  { x: 0, y: 1 },
  { x: 0, y: -1 },
  { x: 1, y: 0 },
  { x: -1, y: 0 },
];

/** Draws the traffic on the map, and says what lies under the pointer. */
export class TrafficPainter extends MapPainter {
  private readonly track = new TrackLayer();
  private readonly under = new SpritePool();
  private readonly over = new SpritePool();
  private readonly drawn = new Map<number, Point>();
  private railway?: Railway;
  private hasChanged = true;

  constructor(
    traffic: Traffic,
    private readonly stage: Stage,
  ) {
    super(traffic);
    stage.root.addChild(this.under, this.track, this.over);
    traffic.listen(() => (this.hasChanged = true));
  }

  advance(now: number): boolean {
    const {
      traffic,
      stage: { camera },
    } = this;
    if (this.railway !== traffic.railway) {
      this.railway = traffic.railway;
      camera.world = boundsOf(traffic.railway.byImportance.map((node) => at(traffic.railway.points, node)));
      if (camera.isFitted) camera.fit();
    }
    const hasChanged = traffic.glideTo(now) || this.hasChanged;
    if (traffic.isFollowing && traffic.selection) this.reveal(traffic.selection, true);
    this.hasChanged = false;
    return hasChanged;
  }

  /** Brings something into view. */
  reveal({ kind, index }: Selection, always = false): void {
    const { railway, trains } = this.traffic;
    const train = kind === "train" ? trains.get(index) : undefined;
    const point = train ? this.headOf(train) : kind === "node" ? railway.points[index] : undefined;
    if (point && (always || !this.stage.camera.shows(this.stage.camera.toScreen(point), -40))) this.stage.camera.lookAt(point);
  }

  paint(): void {
    const {
      traffic,
      stage: { camera, labels },
    } = this;
    this.track.draw(traffic.railway, camera, String(theme.isDark));
    this.drawn.clear();
    this.paintSelection();
    traffic.trains.forEach((train) => this.paintTrail(train));
    traffic.trains.forEach((train) => this.paintTrain(train));
    traffic.events.forEach((event) => this.paintEvent(event));
    this.under.finish();
    this.over.finish();

    // Stations are named before trains, so that their names stay put as trains go by.
    const chosen = traffic.selection?.kind === "train" ? traffic.selection.index : undefined;
    const name = (index: number, point: Point, colour: string) =>
      labels.write(
        traffic.railway.trainName(index),
        point,
        { font: `600 11px ${typeface}`, colour, gap: index === chosen ? 18 : 10 },
        this.sidesOf(index),
      );
    for (const [index, point] of this.drawn) {
      if (index === chosen) name(index, point, "accent");
    }
    this.track.writeNames(traffic.railway, camera, labels);
    if (this.drawn.size > mostTrainLabels) return;
    this.drawn.forEach((point) => labels.avoid(point, 3));
    for (const [index, point] of this.drawn) {
      if (index !== chosen) name(index, point, at(activities, traffic.trains.get(index)?.activity ?? 0).colour);
    }
  }

  protected outline(toScreen: (point: Point) => Point): Path2D {
    const { railway } = this.traffic;
    const path = new Path2D();
    for (const rail of railway.layout.rails.filter((each) => !each.isRetired)) {
      const from = toScreen(at(railway.points, rail.a));
      const to = toScreen(at(railway.points, rail.b));
      path.moveTo(from.x, from.y);
      path.lineTo(to.x, to.y);
    }
    return path;
  }

  protected headOf({ route, shown }: Train): Point {
    const { railway } = this.traffic;
    return railway.pointOn(route, railway.legAt(route, shown), shown);
  }

  /** The nearest train within reach, else node, else rail. */
  protected pick(screen: Point): Selection | undefined {
    const { railway } = this.traffic;
    const away = (point: Point) => Math.hypot(point.x - screen.x, point.y - screen.y);
    const nearest = (kind: Selection["kind"], reach: number, distances: [number, number][]) => {
      const [index] = distances.filter(([, distance]) => distance <= reach).sort((one, other) => one[1] - other[1])[0] ?? [];
      return index === undefined ? undefined : { kind, index };
    };
    return (
      nearest(
        "train",
        11,
        [...this.drawn].map(([index, point]) => [index, away(point)]),
      ) ??
      nearest(
        "node",
        11,
        railway.byImportance.map((node) => [node, away(this.nodeAt(node))]),
      ) ??
      nearest(
        "rail",
        8,
        railway.layout.rails.map((rail, index) => [
          index,
          rail.isRetired ? Infinity : distanceToSegment(screen, this.nodeAt(rail.a), this.nodeAt(rail.b)),
        ]),
      )
    );
  }

  /** A train's name goes square to its track, so that it does not lie on it. */
  private sidesOf(index: number): Point[] {
    const { railway, trains } = this.traffic;
    const train = trains.get(index);
    if (!train) return aboveOrBelow;
    const leg = railway.legAt(train.route, train.shown);
    const right = beside(at(railway.points, at(train.route.nodes, leg)), at(railway.points, at(train.route.nodes, leg + 1)), 1);
    return [right, { x: -right.x, y: -right.y }, ...aboveOrBelow];
  }

  private nodeAt(node: number): Point {
    return this.stage.camera.toScreen(at(this.traffic.railway.points, node));
  }

  /** On the screen, and on the right-hand track where there are two. */
  private onTrack(route: Route, leg: number, metres: number): Point {
    const { railway } = this.traffic;
    const point = this.stage.camera.toScreen(railway.pointOn(route, leg, metres));
    const isDouble = at(railway.layout.rails, at(route.rails, leg)).tracks > 1;
    const side = beside(
      at(railway.points, at(route.nodes, leg)),
      at(railway.points, at(route.nodes, leg + 1)),
      isDouble ? this.track.trackOffset : 0,
    );
    return { x: point.x + side.x, y: point.y + side.y };
  }

  private paintStretch(
    pool: SpritePool,
    route: Route,
    from: number,
    to: number,
    width: number,
    colour: string,
    alpha: number,
  ): void {
    for (let leg = this.traffic.railway.legAt(route, from); leg < route.rails.length && at(route.offsets, leg) < to; leg++) {
      pool.line(this.onTrack(route, leg, from), this.onTrack(route, leg, to), width, colour, alpha);
    }
  }

  private paintSelection(): void {
    const { selection, details, railway } = this.traffic;
    if (selection?.kind === "node") this.over.place(ring, this.nodeAt(selection.index), 0, 30, 30, "accent");
    if (selection?.kind === "rail") this.paintRail(selection.index, "accent", 0.4);
    if (!details) return;
    const route = railway.route(details);
    this.paintStretch(this.under, route, 0, Infinity, 11, "accent", 0.2);
    if (details.reserved) this.paintStretch(this.over, route, details.reserved.from, details.reserved.to, 4.5, "text", 0.95);
  }

  private paintRail(index: number, colour: string, alpha: number): void {
    const { a, b } = at(this.traffic.railway.layout.rails, index);
    this.under.line(this.nodeAt(a), this.nodeAt(b), 5 + 11 * this.track.roominess, colour, alpha);
  }

  private paintTrail({ route, shown, speed, activity }: Train): void {
    // No longer than 70 pixels, however far the map is zoomed in.
    const step = Math.min(Math.abs(speed) * trailSeconds, 70_000 / this.stage.camera.scale) / trailSteps;
    if (step * this.stage.camera.scale < 1500) return;
    for (let piece = 0; piece < trailSteps; piece++) {
      this.paintStretch(
        this.over,
        route,
        shown - (piece + 1) * step,
        shown - piece * step,
        2 + 3.5 * this.track.roominess,
        at(activities, activity).colour,
        0.7 / (1 + 1.3 * piece),
      );
    }
  }

  private paintTrain({ index, route, shown, activity }: Train): void {
    const { railway, selection } = this.traffic;
    const leg = railway.legAt(route, shown);
    const point = this.onTrack(route, leg, shown);
    if (!this.stage.camera.shows(point, 20)) return;
    const from = at(railway.points, at(route.nodes, leg));
    const to = at(railway.points, at(route.nodes, leg + 1));
    const heading = Math.atan2(to.y - from.y, to.x - from.x);
    const size = 6 + 17 * Math.max(this.track.roominess, this.traffic.trains.size > mostTrainLabels ? 0 : 0.75);
    if (selection?.kind === "train" && selection.index === index) this.over.place(ring, point, 0, size + 14, size + 14, "accent");
    paintTrainMark(this.over, point, heading, size, activity);
    this.drawn.set(index, point);
  }

  private paintEvent(event: EventInfo): void {
    const { kind, node, rails, radiusKm } = event;
    const colour = kind === "weather" ? "weather" : "warn";
    const { a, b } = node === null ? at(this.traffic.railway.layout.rails, at(rails, 0)) : { a: node, b: node };
    const middle = { x: (this.nodeAt(a).x + this.nodeAt(b).x) / 2, y: (this.nodeAt(a).y + this.nodeAt(b).y) / 2 };
    const across = 2 * (radiusKm ?? 0) * this.stage.camera.scale * (24 / 22);
    if (radiusKm !== null) this.under.place(disc, middle, 0, across, across, colour, 0.13);
    rails.forEach((rail) => this.paintRail(rail, colour, 0.25));
    paintEventBadge(this.over, this.stage.labels, event, middle);
  }
}
