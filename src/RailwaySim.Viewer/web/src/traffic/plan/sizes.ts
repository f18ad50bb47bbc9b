import type { Bounds, Camera, Point } from "../../shell/canvas/camera";
import type { SpritePool } from "../../shell/canvas/stage";
import type { TrackPlan } from "./trackPlan";

// In pixels a kilometre. Below each of these zooms the marks or names of a junction run together.
const equipmentFrom = 350;
const namesFrom = 1200;
/** A plan with no more signals than this has room for them at any zoom. */
const fewSignals = 40;
/** A corner that lies fewer pixels than this from the one before is not drawn. */
const leastStep = 3;
/** Beyond this many pixels, the soft edges of a thin line would look blurred. */
const widestLine = 3.5;

/** How much of a plan is drawn at one zoom, and how large, in pixels. */
export interface Sizes {
  showsEquipment: boolean;
  showsNames: boolean;
  track: number;
  train: number;
  lamp: number;
  /** From the middle of a track to the middle of a platform or signal beside it. */
  beside: number;
}

export function sizesAt(plan: TrackPlan, { scale }: Camera): Sizes {
  const track = Math.min(3, Math.max(plan.info.isSchematic ? 1.6 : 1.2, 1 + scale / 1200));
  const lamp = Math.min(10, 4.5 + scale / 400);
  return {
    showsEquipment: scale >= equipmentFrom || plan.signals.length <= fewSignals,
    showsNames: scale >= namesFrom,
    track,
    train: 1.5 + 2.2 * track,
    lamp,
    beside: 1 + track + 0.7 * lamp,
  };
}

/** The part of the world on screen, with a margin in pixels. */
export function viewOf(camera: Camera, margin: number): Bounds {
  const { x: left, y: top } = camera.toWorld({ x: -margin, y: -margin });
  const { x: right, y: bottom } = camera.toWorld({ x: camera.width + margin, y: camera.height + margin });
  return { left, top, right, bottom };
}

export const isWithin = ({ x, y }: Point, box: Bounds) => x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;

/** So many pixels to the right of a point, as seen along a direction. */
export const rightOf = (point: Point, direction: Point, pixels: number): Point => ({
  x: point.x - direction.y * pixels,
  y: point.y + direction.x * pixels,
});

/** Draws a line through points on the screen. */
export function drawLine(pool: SpritePool, points: Point[], width: number, colour: string, alpha = 1): void {
  let from = points[0];
  points.forEach((to, index) => {
    if (!from || Math.hypot(to.x - from.x, to.y - from.y) <= (index === points.length - 1 ? 0 : leastStep)) return;
    if (width > widestLine) pool.band(from, to, width, colour, alpha);
    else pool.line(from, to, width, colour, alpha);
    from = to;
  });
}
