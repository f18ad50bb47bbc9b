import { timeOfDay } from "../../shell/format";
import type { Props } from "../parts";

/** Looks back at any moment that has been run. The run itself goes on, or stays paused, meanwhile. */
export function Timeline({ traffic }: Props) {
  const {
    frame,
    lookingAt,
    railway: { layout },
  } = traffic;
  const start = Math.min(layout.start, frame.now);
  const end = Math.max(frame.isOver ? 0 : layout.end, frame.now, start + 1);
  const scrub = (input: HTMLInputElement) => {
    traffic.lookAt(input.valueAsNumber < frame.now ? input.valueAsNumber : undefined);
    input.valueAsNumber = Math.min(input.valueAsNumber, frame.now);
  };
  const skip = (event: KeyboardEvent) => {
    const step = { ArrowLeft: -60, ArrowRight: 60 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const time = Math.max(start, (lookingAt ?? frame.now) + step);
    traffic.lookAt(time < frame.now ? time : undefined);
  };
  return (
    <div class="timeline">
      <span class="muted">{timeOfDay(start)}</span>
      <input
        type="range"
        aria-label="Timeline"
        aria-valuetext={timeOfDay(lookingAt ?? frame.now)}
        min={start}
        max={end}
        step="any"
        value={lookingAt ?? frame.now}
        style={{ "--run": `${(100 * (frame.now - start)) / (end - start)}%` }}
        onInput={(event) => scrub(event.currentTarget)}
        onKeyDown={skip}
      />
      <span class="muted">{timeOfDay(end)}</span>
      <button
        type="button"
        class={lookingAt === undefined ? "" : "primary"}
        disabled={lookingAt === undefined}
        onClick={() => traffic.lookAt(undefined)}
      >
        Back to now
      </button>
    </div>
  );
}
