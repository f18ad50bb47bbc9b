import type { Bounds, Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import { typeface } from "../../shell/canvas/labels";
import type { Stage } from "../../shell/canvas/stage";
import type { Railway } from "../railway";
import { isWithin, rightOf, type Sizes, viewOf } from "./sizes";
import type { TrackPlan } from "./trackPlan";

const above = { x: 0, y: -1 };
const below = { x: 0, y: 1 };
const right = { x: 1, y: 0 };
const left = { x: -1, y: 0 };
const around = [above, below, right, left];
const origin = { x: 0, y: 0 };
const mostStations = 200;
const crowdedFrom = 40;
/** A station whose platforms lie more pixels apart than this is named at each of them. */
const scatteredFrom = 250;
/** A map's own ids, such as n3409163645, hide the tracks of a junction below this many pixels a kilometre. */
const longIdsFrom = 3500;
const longestShortId = 8;
const small = { font: `10px ${typeface}`, colour: "muted", gap: 6 };

/** An import numbers what it has assumed. Those ids say nothing and would hide the map, so they are shown only on a click. */
const isAssumed = (id: string) => id.startsWith("assumed-");

/** The two sides of a track that runs in some direction, the right first. */
export const sidesOf = (direction: Point) => [rightOf(origin, direction, 1), rightOf(origin, direction, -1)];

export function writeStationNames(railway: Railway, plan: TrackPlan, { camera, labels }: Stage, sizes: Sizes): void {
  const view = viewOf(camera, 0);
  const isScattered = ({ left, top, right, bottom }: Bounds) =>
    !plan.info.isSchematic && Math.hypot(right - left, bottom - top) * camera.scale > scatteredFrom;
  const shown = railway.byImportance.filter((node) => {
    const { centre, bounds, platforms } = at(plan.stations, node);
    return isScattered(bounds) ? platforms.some((index) => at(plan.platforms, index).overlaps(view)) : isWithin(centre, view);
  });
  const isCrowded = shown.length > crowdedFrom;
  const style = {
    font: `${isCrowded ? "11px" : "600 12.5px"} ${typeface}`,
    colour: isCrowded ? "muted" : "text",
    gap: sizes.showsEquipment ? sizes.beside + (sizes.showsNames ? 22 : 8) : 6,
  };
  for (const node of shown.slice(0, mostStations)) {
    const { centre, bounds, platforms } = at(plan.stations, node);
    if (isScattered(bounds)) {
      for (const index of platforms) {
        const line = at(plan.platforms, index);
        const side = rightOf(origin, line.directionAt(0.5), at(plan.platformSides, index));
        const { id } = at(plan.info.platforms, index);
        const name = id.length <= longestShortId ? `${railway.nodeName(node)} ${id}` : railway.nodeName(node);
        labels.write(name, camera.toScreen(line.pointAt(0.5)), style, [side]);
      }
      continue;
    }
    const along = plan.platforms[platforms[0] ?? -1]?.directionAt(0.5) ?? right;

    // A name goes square to the station's tracks if it can, so that it does not lie on them.
    const sides = Math.abs(along.x) >= Math.abs(along.y) ? around : [right, left, above, below];
    for (const side of sides) {
      const edge = { x: centre.x + side.x * (bounds.right - centre.x), y: centre.y + side.y * (bounds.bottom - centre.y) };
      if (labels.write(railway.nodeName(node), camera.toScreen(edge), style, [side], isCrowded ? 12 : 0)) break;
    }
  }
}

/** The ids of platforms, signals, switches and crossings. */
export function writeEquipmentNames(plan: TrackPlan, { camera, labels }: Stage, sizes: Sizes): void {
  const view = viewOf(camera, 0);
  const hasRoomForLongIds = plan.info.isSchematic || camera.scale >= longIdsFrom;
  const isShown = (id: string) => !isAssumed(id) && (hasRoomForLongIds || id.length <= longestShortId);
  plan.platforms.forEach((platform, index) => {
    const { id } = at(plan.info.platforms, index);
    if (!isShown(id) || !platform.overlaps(view)) return;
    const side = rightOf(origin, platform.directionAt(0.5), at(plan.platformSides, index));
    const style = { ...small, colour: "text", gap: sizes.beside + sizes.lamp / 2 };
    labels.write(id, camera.toScreen(platform.pointAt(0.5)), style, [side]);
  });
  plan.signals.forEach(({ point, direction }, index) => {
    const { name, isBufferStop } = at(plan.info.signals, index);
    if (isBufferStop || !isShown(name) || !isWithin(point, view)) return;
    const behind = { x: -direction.x, y: -direction.y };
    const lamp = rightOf(camera.toScreen(point), direction, sizes.beside);
    if (!labels.write(name, lamp, small, [rightOf(origin, direction, 1)]))
      labels.write(name, lamp, { ...small, gap: 14 }, [behind]);
  });
  const italic = { ...small, font: `italic ${small.font}` };
  plan.switches.forEach(({ point, straight, branch }, index) => {
    const { name } = at(plan.info.switches, index);
    if (!isShown(name) || !isWithin(point, view)) return;
    const along = straight.directionAt(0);
    const turn = branch.directionAt(0);
    const branchesRight = along.x * turn.y - along.y * turn.x > 0;
    const sides = branchesRight ? sidesOf(along).reverse() : sidesOf(along);
    labels.write(name, camera.toScreen(point), italic, sides);
  });

  // A schematic draws the two tracks of a crossing apart, so only their names show that they cross.
  plan.info.pieces.forEach(({ name, isCrossing }, index) => {
    const line = at(plan.pieces, index);
    if (!plan.info.isSchematic || !isCrossing || !line.overlaps(view)) return;
    labels.write(`╳ ${name}`, camera.toScreen(line.pointAt(0.5)), italic, around);
  });
}
