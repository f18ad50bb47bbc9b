import type { Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import { icons } from "../../shell/Icon";
import type { Labels } from "../../shell/canvas/labels";
import { disc, shape, type SpritePool } from "../../shell/canvas/stage";
import { activities, eventIcons, firstUpright } from "../looks";
import type { EventInfo } from "../protocol";

const marks = activities.map(({ path }) => ({ body: shape(path), halo: shape(path, "halo") }));
const glyphs = new Map(Object.values(eventIcons).map((name) => [name, shape(icons[name], "stroke")]));

export const ring = shape("M12 1.5a10.5 10.5 0 1 0 .01 0z", "stroke");

/** With more trains than this in view, their names would hide the map. */
export const mostTrainLabels = 60;

export function paintTrainMark(pool: SpritePool, point: Point, heading: number, size: number, activity: number): void {
  const rotation = activity >= firstUpright ? 0 : heading;
  pool.place(at(marks, activity).halo, point, rotation, size, size, "map");
  pool.place(at(marks, activity).body, point, rotation, size, size, at(activities, activity).colour);
}

/** The badge stands a little above the place of its event. */
export function paintEventBadge(pool: SpritePool, labels: Labels, { kind }: EventInfo, place: Point): void {
  const badge = { x: place.x, y: place.y - 24 };
  const glyph = glyphs.get(eventIcons[kind]);
  pool.place(disc, badge, 0, 25, 25, kind === "weather" ? "weather" : "warn");
  if (glyph) pool.place(glyph, badge, 0, 16, 16, "map");
  labels.avoid(badge, 10);
}
