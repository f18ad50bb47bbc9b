import type { Graphics } from "pixi.js";
import { chimney } from "./cars";
import type { Spot } from "./marks";
import type { TableFrame } from "./protocol";
import { beside } from "./scenery";

// In simulated seconds, so that smoke stands still in a pause.
const interval = 0.12;
const lifetime = 1.8;

const mostPuffs = 600;
/** In inches a second. */
const wind = { x: 0.9, y: -1.3 };

/** The puffs that moving cabs leave behind. */
export class Smoke {
  private puffs: { at: Spot; madeAt: number }[] = [];
  private time = 0;

  advance({ time, trains }: TableFrame): void {
    const isDue = Math.floor(time / interval) !== Math.floor(this.time / interval);
    this.time = time;
    // Loading a state can turn the clock back.
    this.puffs = this.puffs.filter(({ madeAt }) => madeAt <= time && time - madeAt < lifetime).slice(-mostPuffs);
    if (!isDue) return;
    const cabs = trains.filter(({ speed }) => speed > 0).flatMap(({ cars }) => cars.filter((car) => car.isCab && car.isVisible));
    for (const { at } of cabs) this.puffs.push({ at: beside(at, 0, chimney), madeAt: time });
  }

  clear(): void {
    this.puffs = [];
  }

  draw(pen: Graphics): void {
    for (const { at, madeAt } of this.puffs) {
      const age = this.time - madeAt;
      pen
        .circle(at[0] + wind.x * age, at[1] + wind.y * age, 0.5 + age)
        .fill({ color: "#f2f2f2", alpha: 0.55 * (1 - age / lifetime) });
    }
  }
}
