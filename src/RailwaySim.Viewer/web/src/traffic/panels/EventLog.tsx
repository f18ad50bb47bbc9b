import { timeOfDay } from "../../shell/format";
import { Name, type Props } from "../parts";
import type { LogEntry } from "../protocol";
import { useAnswer } from "../traffic";

export function EventLog({ traffic }: Props) {
  const { answer: entries = [] } = useAnswer<LogEntry[]>(traffic, "log", {}, 700);
  return (
    <ol class="log" aria-label="Event log">
      {entries.map(({ time, kind, train, text }) => (
        <li key={[time, kind, train, text].join()} class={kind}>
          <button type="button" class="link time" title="Look at this moment" onClick={() => traffic.lookAt(time)}>
            {timeOfDay(time)}
          </button>
          <span>
            {train !== null && <Name traffic={traffic} kind="train" index={train} />} {text}
          </span>
        </li>
      ))}
      {entries.length === 0 && <li class="muted">Nothing has happened yet.</li>}
    </ol>
  );
}
