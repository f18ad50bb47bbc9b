import { useEffect } from "preact/hooks";
import { IconButton } from "./Icon";
import { isForControl } from "./canvas/steering";

const speeds = [1, 2, 5, 10, 30, 60, 300, 1000];

export interface ClockState {
  isPaused: boolean;
  isOver: boolean;
  /** Null at full speed. */
  speed: number | null;
}

export interface ClockControl {
  readonly clock: ClockState;
  toggle(): void;
  step(): void;
  setSpeed(speed: number): void;
}

/** The clock and its controls. */
export function ClockBar({ time, control }: { time: string; control: ClockControl }) {
  const { clock } = control;
  useEffect(() => {
    addEventListener("keydown", (event) => {
      if (isForControl(event) || (event.code !== "Space" && event.key !== ".")) return;
      event.preventDefault();
      if (event.code !== "Space") control.step();
      else if (!event.repeat) control.toggle();
    });
    // Some browsers press the focused button when Space comes up.
    addEventListener("keyup", (event) => {
      if (event.code === "Space" && !isForControl(event)) event.preventDefault();
    });
  }, []);
  return (
    <div class="clock-bar">
      <div class="clock">
        <time role="timer" aria-label="Simulated time">
          {time}
        </time>
        <span class="state">
          {clock.isOver
            ? "finished"
            : clock.isPaused
              ? "paused"
              : clock.speed === null
                ? "full speed"
                : `running ${clock.speed}×`}
        </span>
      </div>
      <IconButton
        name={clock.isPaused ? "play" : "pause"}
        label={clock.isPaused ? "Resume (Space)" : "Pause (Space)"}
        onClick={() => control.toggle()}
        disabled={clock.isOver}
      />
      <IconButton name="step" label="Step one tick (.)" onClick={() => control.step()} disabled={clock.isOver} />
      <div class="segments" role="group" aria-label="Speed">
        {speeds.map((speed) => (
          <button
            key={speed}
            type="button"
            aria-pressed={clock.speed === speed}
            disabled={clock.isOver}
            onClick={() => control.setSpeed(speed)}
          >
            {speed}×
          </button>
        ))}
      </div>
    </div>
  );
}
