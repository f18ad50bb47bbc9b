import type { Camera, Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import type { Selection, Traffic } from "../traffic";
import { Polyline } from "./polyline";
import { rightOf, sizesAt } from "./sizes";
import type { TrackPlan } from "./trackPlan";

/** How many pixels away a click still takes something. */
const reach = 8;

/** What lies at a point of the screen: a train, else a signal or switch, else a station's platform or a track. */
export function pickOnPlan(screen: Point, traffic: Traffic, plan: TrackPlan, camera: Camera): Selection | undefined {
  const sizes = sizesAt(plan, camera);
  const world = camera.toWorld(screen);
  const km = (reach + sizes.beside) / camera.scale;
  const near = { left: world.x - km, top: world.y - km, right: world.x + km, bottom: world.y + km };
  const toPoint = ({ x, y }: Point) => Math.hypot(x - world.x, y - world.y) * camera.scale;
  const toLine = (line: Polyline) => (line.overlaps(near) ? line.distanceTo(world) * camera.scale : Infinity);

  let best: Selection | undefined;
  let least = Infinity;
  /** A handicap in pixels lets small things win over the track that they lie on. */
  const offer = (kind: Selection["kind"], index: number, pixels: number, handicap: number) => {
    if (pixels > reach || pixels + handicap >= least) return;
    best = { kind, index };
    least = pixels + handicap;
  };

  for (const { index, track, shown } of traffic.trains.values()) {
    for (const points of track?.linesBetween(shown - track.length, shown) ?? []) {
      offer("train", index, toLine(new Polyline(points.flatMap(({ x, y }) => [x, y]))), 0);
    }
  }
  if (sizes.showsEquipment) {
    plan.signals.forEach(({ point, direction }, index) => {
      const offset = at(plan.info.signals, index).isBufferStop ? 0 : sizes.beside / camera.scale;
      offer("signal", index, toPoint(rightOf(point, direction, offset)), 1);
    });
    plan.switches.forEach(({ point }, index) => offer("switch", index, toPoint(point), 1));
    plan.platforms.forEach((line, index) =>
      offer("node", at(plan.info.platforms, index).node, Math.abs(toLine(line) - sizes.beside), 6),
    );
  } else {
    traffic.railway.byImportance.forEach((node) => offer("node", node, toPoint(at(plan.stations, node).centre), 1));
  }
  plan.pieces.forEach((line, index) => offer("track", index, toLine(line), 6));
  return best;
}
