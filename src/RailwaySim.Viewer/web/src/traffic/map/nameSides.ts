import { type Bounds, distanceToSegment, type Point } from "../../shell/canvas/camera";

export type Segment = [from: Point, to: Point];

/** No name is taken to reach further from its node, in pixels. */
export const nameReach = 160;

const directions = Array.from({ length: 16 }, (_, step) => ({
  x: Math.cos((step * Math.PI) / 8),
  y: Math.sin((step * Math.PI) / 8),
}));
const wrongNodeCost = 40;
const onRailCost = 10;
const beyondRailCost = 8;

/**
 * The sides of a node on which its name may stand, best first: nearer to it than to any other, and neither on a rail nor
 * beyond one. All is in pixels.
 */
export function nameSides(node: Point, boundsOn: (side: Point) => Bounds, nodes: Point[], rails: Segment[]): Point[] {
  const others = nodes.filter((other) => other !== node && distance(other, node) < nameReach);
  const near = rails.filter((rail) => distanceToSegment(node, ...rail) < nameReach);
  const foreign = near.filter((rail) => distanceToSegment(node, ...rail) > 0.5);
  const cost = (side: Point) => {
    const box = boundsOn(side);
    const anchor = nearestIn(box, node);
    const nearestOther = Math.min(...others.map((other) => distance(other, nearestIn(box, other))));
    const clearance = Math.min(12, ...near.map((rail) => distanceToSegment(anchor, ...rail)));
    return (
      wrongNodeCost * Math.max(0, 1 - nearestOther / (1.5 * distance(node, anchor))) +
      near.reduce((sum, rail) => sum + costOfOverlap(lengthIn(box, rail)), 0) +
      beyondRailCost * foreign.filter((rail) => cross(rail, [node, anchor])).length -
      // Among good sides: clear of the rails, square to the node, and above it.
      clearance / 6 +
      Math.abs(side.x * side.y) +
      0.1 * side.y
    );
  };
  return directions
    .map((side) => ({ side, cost: cost(side) }))
    .sort((one, other) => one.cost - other.cost)
    .slice(0, 10)
    .map(({ side }) => side);
}

const distance = (one: Point, other: Point) => Math.hypot(one.x - other.x, one.y - other.y);

const costOfOverlap = (pixels: number) => (pixels > 0 ? onRailCost + pixels / 4 : 0);

const nearestIn = (box: Bounds, { x, y }: Point): Point => ({
  x: Math.min(box.right, Math.max(box.left, x)),
  y: Math.min(box.bottom, Math.max(box.top, y)),
});

function lengthIn(box: Bounds, [from, to]: Segment): number {
  const shares = (start: number, end: number, low: number, high: number) =>
    [low, high].map((edge) => (edge - start) / (end - start || 1e-9));
  const across = shares(from.x, to.x, box.left, box.right);
  const down = shares(from.y, to.y, box.top, box.bottom);
  const enters = Math.max(0, Math.min(...across), Math.min(...down));
  const leaves = Math.min(1, Math.max(...across), Math.max(...down));
  return Math.max(0, leaves - enters) * distance(from, to);
}

function cross(one: Segment, other: Segment): boolean {
  const turn = ([from, to]: Segment, { x, y }: Point) => (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
  return turn(one, other[0]) * turn(one, other[1]) < 0 && turn(other, one[0]) * turn(other, one[1]) < 0;
}
