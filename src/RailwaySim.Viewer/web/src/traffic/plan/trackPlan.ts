import { type Bounds, boundsOf, type Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import type { PlanInfo } from "../protocol";
import { Polyline } from "./polyline";

/** A place beside which something stands, and a unit vector along the track there. */
export interface Spot {
  point: Point;
  direction: Point;
}

/** A track plan as it is drawn. Each list is in the order of the same list in `info`. */
export class TrackPlan {
  readonly pieces: Polyline[];
  readonly platforms: Polyline[];
  readonly switches: { point: Point; straight: Polyline; branch: Polyline }[];
  readonly signals: Spot[];
  /** By node. A station lies amid its platforms; one that a reload has taken away has none. */
  readonly stations: { centre: Point; bounds: Bounds; platforms: number[] }[];
  /** For each platform, 1 if it lies to the right of its track and -1 if to the left. */
  readonly platformSides: number[];
  readonly bounds: Bounds;
  private miniMapPath?: { corner: Point; path: Path2D };

  constructor(
    readonly info: PlanInfo,
    nodeCount: number,
  ) {
    this.pieces = info.pieces.map(({ line }) => new Polyline(line));
    this.platforms = info.platforms.map(({ line }) => new Polyline(line));
    this.switches = info.switches.map((each) => {
      const straight = new Polyline(each.straight);
      return { point: straight.pointAt(0), straight, branch: new Polyline(each.branch) };
    });
    this.signals = info.signals
      .map(({ line }) => new Polyline(line))
      .map((line) => ({ point: line.pointAt(1), direction: line.directionAt(1) }));
    this.bounds = boundsOf(this.pieces.flatMap(({ points }) => points));

    const platformsOf = Array.from({ length: nodeCount }, (): number[] => []);
    info.platforms.forEach(({ node }, platform) => at(platformsOf, node).push(platform));
    this.stations = platformsOf.map((platforms) => {
      const middles = platforms.map((platform) => at(this.platforms, platform).pointAt(0.5));
      const bounds = boundsOf(middles.length > 0 ? middles : [{ x: 0, y: 0 }]);
      return { centre: { x: (bounds.left + bounds.right) / 2, y: (bounds.top + bounds.bottom) / 2 }, bounds, platforms };
    });
    this.platformSides = this.platforms.map((line) => this.roomierSideOf(line));
  }

  /** All its track for the mini-map, which asks often and nearly always for the same picture. */
  outline(toScreen: (point: Point) => Point): Path2D {
    const corner = toScreen({ x: this.bounds.left, y: this.bounds.top });
    if (this.miniMapPath?.corner.x === corner.x && this.miniMapPath.corner.y === corner.y) return this.miniMapPath.path;
    const path = new Path2D();
    let pen = { x: Infinity, y: Infinity };
    for (const piece of this.pieces) {
      piece.points.map(toScreen).forEach((point, index) => {
        if (Math.hypot(point.x - pen.x, point.y - pen.y) < 1) return;
        if (index === 0) path.moveTo(point.x, point.y);
        else path.lineTo(point.x, point.y);
        pen = point;
      });
    }
    this.miniMapPath = { corner, path };
    return path;
  }

  /** A plan does not say on which side a platform lies, so it goes where the next track is further away. */
  private roomierSideOf(platform: Polyline): number {
    const step = 0.002;
    const reach = 0.05;
    const { x, y } = platform.pointAt(0.5);
    const along = platform.directionAt(0.5);
    const around = { left: x - reach, top: y - reach, right: x + reach, bottom: y + reach };
    const others = this.pieces.filter((piece) => piece.overlaps(around) && piece.distanceTo({ x, y }) > step / 4);
    const roomOn = (side: number) =>
      Math.min(reach, ...others.map((piece) => piece.distanceTo({ x: x - side * step * along.y, y: y + side * step * along.x })));
    return roomOn(1) > roomOn(-1) + step / 4 ? 1 : -1;
  }
}
