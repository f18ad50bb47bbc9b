import type { Bounds, Camera, Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import { disc, SpritePool } from "../../shell/canvas/stage";
import { theme } from "../../shell/theme";
import { beside } from "../map/trackLayer";
import { drawLine, isWithin, rightOf, type Sizes, viewOf } from "./sizes";
import type { TrackPlan } from "./trackPlan";

/** The pixels beyond each edge of the screen that are laid out in advance of a pan. */
const margin = 500;

/** Tracks, platforms and buffer stops. They are laid out for one zoom and the region in view, and a pan only shifts them. */
export class PlanLayer extends SpritePool {
  private laid?: { plan: TrackPlan; scale: number; isDark: boolean; region: Bounds; origin: Point };

  constructor() {
    super({ isRenderGroup: true });
  }

  draw(plan: TrackPlan, camera: Camera, sizes: Sizes): void {
    const { left, top, right, bottom } = viewOf(camera, 0);
    const { laid } = this;
    if (
      laid?.plan === plan &&
      laid.scale === camera.scale &&
      laid.isDark === theme.isDark &&
      isWithin({ x: left, y: top }, laid.region) &&
      isWithin({ x: right, y: bottom }, laid.region)
    ) {
      this.position.copyFrom(camera.toScreen(laid.origin));
      return;
    }
    const region = viewOf(camera, margin);
    this.laid = { plan, scale: camera.scale, isDark: theme.isDark, region, origin: { x: left, y: top } };
    this.position.set(0, 0);
    if (sizes.showsEquipment) this.layPlatforms(plan, camera, sizes, region);
    for (const piece of plan.pieces.filter((each) => each.overlaps(region))) {
      const points = piece.points.map((point) => camera.toScreen(point));
      drawLine(this, points, sizes.track, "track");
    }
    if (sizes.showsEquipment) this.layBufferStops(plan, camera, sizes, region);
    else this.layStations(plan, camera, region);
    this.finish();
  }

  private layPlatforms(plan: TrackPlan, camera: Camera, sizes: Sizes, region: Bounds): void {
    plan.platforms.forEach((platform, index) => {
      if (!platform.overlaps(region)) return;
      const offset = at(plan.platformSides, index) * sizes.beside;
      const corners = platform.points.map((point) => camera.toScreen(point));
      const points = corners.slice(1).flatMap((to, before) => {
        const from = at(corners, before);
        const side = beside(from, to, offset);
        return from.x === to.x && from.y === to.y ? [] : [from, to].map(({ x, y }) => ({ x: x + side.x, y: y + side.y }));
      });
      drawLine(this, points, 0.8 * sizes.lamp, "platform");
    });
  }

  private layBufferStops(plan: TrackPlan, camera: Camera, sizes: Sizes, region: Bounds): void {
    plan.signals.forEach(({ point, direction }, index) => {
      if (!at(plan.info.signals, index).isBufferStop || !isWithin(point, region)) return;
      const end = (side: number) => rightOf(camera.toScreen(point), direction, side * 0.7 * sizes.lamp);
      this.line(end(-1), end(1), sizes.track, "track");
    });
  }

  private layStations(plan: TrackPlan, camera: Camera, region: Bounds): void {
    const size = Math.min(7, 3 + camera.scale / 60);
    for (const { centre, platforms } of plan.stations) {
      if (platforms.length > 0 && isWithin(centre, region)) this.place(disc, camera.toScreen(centre), 0, size, size, "muted");
    }
  }
}
