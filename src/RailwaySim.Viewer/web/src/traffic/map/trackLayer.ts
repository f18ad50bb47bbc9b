import type { Camera, Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import { type Labels, typeface } from "../../shell/canvas/labels";
import { disc, SpritePool } from "../../shell/canvas/stage";
import { nameReach, nameSides, type Segment } from "./nameSides";
import type { Railway } from "../railway";

const compass = Array.from({ length: 8 }, (_, step) => ({
  x: Math.cos((step * Math.PI) / 4),
  y: Math.sin((step * Math.PI) / 4),
}));
const mostLabels = 110;

/** Rails and nodes. They are laid out for one zoom, and a pan only shifts them. */
export class TrackLayer extends SpritePool {
  /** From about 0.4 where nodes are crowded to 1 where they have room. Every mark on the map is sized by it. */
  roominess = 1;
  private laidFor = "";
  private railway?: Railway;
  private sides: Point[][] = [];
  /** Sides weighed against all that lies near. They hold for one zoom, and cost too much for a crowded map. */
  private readonly weighedSides = new Map<number, Point[]>();
  private typicalRail = 1;

  /** How far each track of a double line lies from its middle. */
  get trackOffset(): number {
    return 0.6 + 2.2 * this.roominess;
  }

  draw(railway: Railway, camera: Camera, themeName: string): void {
    this.position.copyFrom(camera.toScreen({ x: 0, y: 0 }));
    if (railway !== this.railway) this.measure(railway);
    else if (this.laidFor === `${camera.scale} ${themeName}`) return;
    this.laidFor = `${camera.scale} ${themeName}`;
    this.weighedSides.clear();
    this.roominess = Math.min(1, 0.28 + (this.typicalRail * camera.scale) / 60);
    const scaled = (node: number) => ({
      x: at(railway.points, node).x * camera.scale,
      y: at(railway.points, node).y * camera.scale,
    });
    for (const rail of railway.layout.rails.filter((each) => !each.isRetired)) {
      const from = scaled(rail.a);
      const to = scaled(rail.b);
      const colour = railway.bands.find((band) => rail.limit <= band.highest)?.colour ?? "fast";
      for (const offset of rail.tracks > 1 ? [-this.trackOffset, this.trackOffset] : [0]) {
        const side = beside(from, to, offset);
        this.line(
          { x: from.x + side.x, y: from.y + side.y },
          { x: to.x + side.x, y: to.y + side.y },
          (rail.tracks > 1 ? 0.5 : 1) + 1.7 * this.roominess,
          colour,
        );
      }
    }
    for (const node of railway.byImportance.toReversed()) {
      const size = 2 * this.radiusOf(node);
      if (size > 3) this.place(disc, scaled(node), 0, size, size, at(railway.layout.nodes, node).isJunction ? "muted" : "text");
      if (size > 8) this.place(disc, scaled(node), 0, size - 4.5, size - 4.5, "map");
    }
    this.finish();
  }

  radiusOf(node: number): number {
    const isHub = (this.railway?.spokes[node]?.length ?? 0) > 2;
    return (this.railway?.layout.nodes[node]?.isJunction ? 4 : isHub ? 8.5 : 7) * this.roominess ** (isHub ? 1.1 : 1.7);
  }

  writeNames(railway: Railway, camera: Camera, labels: Labels): void {
    const shown = railway.byImportance
      .map((node) => ({ node, point: camera.toScreen(at(railway.points, node)) }))
      .filter(({ point }) => camera.shows(point));
    if (this.roominess > 0.6) shown.forEach(({ node, point }) => labels.avoid(point, this.radiusOf(node) - 3));
    const isCrowded = shown.length > mostLabels;
    let rails: Segment[] | undefined;
    for (const { node, point } of shown.slice(0, 2 * mostLabels)) {
      const { name, isJunction } = at(railway.layout.nodes, node);
      const font = `${isJunction ? "italic 11px" : isCrowded ? "11px" : "500 12.5px"} ${typeface}`;
      if (isJunction && this.roominess <= 0.8) continue;
      const style = { font, colour: isJunction || isCrowded ? "muted" : "text", gap: this.radiusOf(node) + 5 };
      if (!isCrowded && !this.weighedSides.has(node)) {
        rails ??= railsInReach(railway, camera);
        this.weighedSides.set(
          node,
          nameSides(
            point,
            (side) => labels.boundsOf(name, point, style, side),
            shown.map((each) => each.point),
            rails,
          ),
        );
      }
      labels.write(name, point, style, this.weighedSides.get(node) ?? at(this.sides, node), isCrowded ? 16 : 0);
    }
  }

  private measure(railway: Railway): void {
    this.railway = railway;
    const lengths = railway.layout.rails.map(({ a, b }) =>
      Math.hypot(at(railway.points, a).x - at(railway.points, b).x, at(railway.points, a).y - at(railway.points, b).y),
    );
    this.typicalRail = lengths.sort((one, other) => one - other)[lengths.length >> 1] ?? 1;
    // A name goes where no rail leaves.
    const crowding = (side: Point, spokes: Point[]) =>
      Math.max(-1, ...spokes.map((spoke) => spoke.x * side.x + spoke.y * side.y)) + 0.05 * side.y;
    this.sides = railway.spokes.map((spokes) =>
      compass.toSorted((one, other) => crowding(one, spokes) - crowding(other, spokes)).slice(0, 5),
    );
  }
}

function railsInReach({ layout, points }: Railway, camera: Camera): Segment[] {
  const overlaps = (one: number, other: number, size: number) =>
    Math.max(one, other) > -nameReach && Math.min(one, other) < size + nameReach;
  return layout.rails
    .filter((rail) => !rail.isRetired)
    .map(({ a, b }): Segment => [camera.toScreen(at(points, a)), camera.toScreen(at(points, b))])
    .filter(([from, to]) => overlaps(from.x, to.x, camera.width) && overlaps(from.y, to.y, camera.height));
}

/** A step of so many pixels to the right of the way from one point to another. */
export function beside(from: Point, to: Point, pixels: number): Point {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  return { x: ((from.y - to.y) * pixels) / length, y: ((to.x - from.x) * pixels) / length };
}
