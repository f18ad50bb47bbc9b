import { type Bounds, boundsOf, distanceToSegment, overlap, type Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";

/** A line on the map through two points or more. */
export class Polyline {
  readonly points: Point[] = [];
  readonly bounds: Bounds;
  /** From the start to each point. */
  private readonly distances: number[] = [];

  /** Takes x and y in turn. */
  constructor(coordinates: number[]) {
    for (let index = 0; index < coordinates.length; index += 2) {
      const point = { x: at(coordinates, index), y: at(coordinates, index + 1) };
      const before = this.points.at(-1) ?? point;
      this.distances.push(this.length + Math.hypot(point.x - before.x, point.y - before.y));
      this.points.push(point);
    }
    this.bounds = boundsOf(this.points);
  }

  get length(): number {
    return this.distances.at(-1) ?? 0;
  }

  /** The point at a share of the whole length. */
  pointAt(share: number): Point {
    const distance = Math.max(0, share) * this.length;
    const next = this.distances.findIndex((reached) => reached > distance);
    if (next < 0) return at(this.points, this.points.length - 1);
    const from = at(this.points, next - 1);
    const to = at(this.points, next);
    const part = (distance - at(this.distances, next - 1)) / (at(this.distances, next) - at(this.distances, next - 1));
    return { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) };
  }

  /** The points between two shares of the whole length, the lower first. */
  part(from: number, to: number): Point[] {
    const isBetween = (distance: number) => from * this.length < distance && distance < to * this.length;
    return [this.pointAt(from), ...this.points.filter((_, index) => isBetween(at(this.distances, index))), this.pointAt(to)];
  }

  /** A unit vector along the line, at a share of its length. */
  directionAt(share: number): Point {
    const from = this.pointAt(share - 0.01);
    const to = this.pointAt(share + 0.01);
    const size = Math.hypot(to.x - from.x, to.y - from.y);
    return size === 0 ? { x: 1, y: 0 } : { x: (to.x - from.x) / size, y: (to.y - from.y) / size };
  }

  overlaps(box: Bounds): boolean {
    return overlap(this.bounds, box);
  }

  distanceTo(point: Point): number {
    return this.points.reduce(
      (least, end, index) => Math.min(least, distanceToSegment(point, this.points[index - 1] ?? end, end)),
      Infinity,
    );
  }
}
