import type { Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import type { TrainOnPlan } from "../protocol";
import type { Spot, TrackPlan } from "./trackPlan";

/** A piece of a train's path. Positions are metres along that path. */
interface Stretch {
  piece: number;
  start: number;
  end: number;
  isUp: boolean;
}

/** The track under and ahead of a train on a plan, which turns its positions into places on the map. */
export class HeldTrack {
  readonly length: number;
  /** Whether the train can glide on from where it was drawn. It cannot over a reversal, or over track that no frame told of. */
  readonly continues: boolean;
  private readonly nextReversal: number | null;
  private readonly stretches: Stretch[] = [];

  constructor(
    private readonly plan: TrackPlan,
    { length, nextReversal, held, head }: TrainOnPlan,
    before?: { track?: HeldTrack; shown: number },
  ) {
    this.length = length;
    this.nextReversal = nextReversal;
    for (let field = 0; field < held.length; field += 3) {
      const piece = at(held, field);
      const start = at(held, field + 1);
      this.stretches.push({ piece, start, end: start + at(plan.info.pieces, piece).metres, isUp: held[field + 2] === 1 });
    }

    // The train is drawn a little behind where it is, on track that it may have freed already.
    const start = this.stretches[0]?.start ?? head;
    const earlier = before?.track?.nextReversal === nextReversal ? before.track.stretches : [];
    const shown = before?.shown ?? Infinity;
    this.continues = shown <= head && (earlier.at(-1)?.end ?? -Infinity) > start - 1;
    if (this.continues) this.stretches.unshift(...earlier.filter((old) => old.start < start && old.end > shown - length));
  }

  /** Where a head at this position is. At the end of a piece it is still on that piece. */
  spotAt(metres: number): Spot | undefined {
    const stretch = this.stretches.find(({ start, end }) => end > start && end >= metres - 0.1) ?? this.stretches.at(-1);
    if (!stretch) return undefined;
    const line = at(this.plan.pieces, stretch.piece);
    const share = shareOf(stretch, metres);
    const { x, y } = line.directionAt(share);
    return { point: line.pointAt(share), direction: stretch.isUp ? { x, y } : { x: -x, y: -y } };
  }

  /** The lines on the map between two positions. */
  linesBetween(from: number, to: number): Point[][] {
    return this.stretches
      .filter(({ start, end }) => end > from && start < to)
      .map((stretch) => {
        const line = at(this.plan.pieces, stretch.piece);
        const shares = [shareOf(stretch, from), shareOf(stretch, to)];
        return stretch.end > stretch.start ? line.part(Math.min(...shares), Math.max(...shares)) : line.points;
      });
  }
}

function shareOf({ start, end, isUp }: Stretch, metres: number): number {
  const share = end > start ? Math.min(1, Math.max(0, (metres - start) / (end - start))) : 1;
  return isUp ? share : 1 - share;
}
