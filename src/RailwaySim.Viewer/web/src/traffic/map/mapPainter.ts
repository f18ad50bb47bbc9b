import type { Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import type { Painter } from "../../shell/canvas/stage";
import { theme } from "../../shell/theme";
import { activities } from "../looks";
import { mostTrainLabels } from "./marks";
import type { Selection, Traffic, Train } from "../traffic";

/** What the maps of a network file and of a track plan share: the small overview, and what the pointer does. */
export abstract class MapPainter implements Painter {
  constructor(protected readonly traffic: Traffic) {}

  abstract advance(now: number): boolean;

  abstract paint(): void;

  paintMiniMap(pen: CanvasRenderingContext2D, toScreen: (point: Point) => Point): void {
    const { trains } = this.traffic;
    Object.assign(pen, { strokeStyle: theme.colour("muted"), lineWidth: 0.7 });
    pen.stroke(this.outline(toScreen));
    const size = trains.size > mostTrainLabels ? 1.5 : 4;
    for (const train of trains.values()) {
      const head = this.headOf(train);
      if (!head) continue;
      const { x, y } = toScreen(head);
      pen.fillStyle = theme.colour(at(activities, train.activity).colour);
      pen.fillRect(x - size / 2, y - size / 2, size, size);
    }
  }

  click(screen: Point): void {
    this.traffic.select(this.pick(screen));
  }

  isOver(screen: Point): boolean {
    return this.pick(screen) !== undefined;
  }

  panned(): void {
    if (this.traffic.isFollowing) this.traffic.follow(false);
  }

  /** All the track, as thin lines. */
  protected abstract outline(toScreen: (point: Point) => Point): Path2D;

  protected abstract headOf(train: Train): Point | undefined;

  protected abstract pick(screen: Point): Selection | undefined;
}
