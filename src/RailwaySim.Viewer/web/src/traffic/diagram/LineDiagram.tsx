import { useState } from "preact/hooks";
import { at } from "../../shell/format";
import { LinePlot } from "./LinePlot";
import type { Props } from "../parts";

const spans = { "30 min": 1800, "2 h": 7200, "6 h": 21_600, "24 h": 86_400 };

/** What is wrong with the two names typed, given the nodes that they stand for. */
function faultOf(names: string[], nodes: number[]): string {
  const unknown = names.find((name, which) => name.trim() !== "" && at(nodes, which) < 0);
  const found = nodes.filter((node) => node >= 0);
  if (unknown !== undefined) return `No station or junction is called “${unknown.trim()}”.`;
  if (found.length === 1) return "Name the other end too.";
  return found.length === 2 && found[0] === found[1] ? "The two ends are the same." : "";
}

/** The time-distance diagram of a line: the one chosen, else the selected train's, else the busiest. */
export function LineDiagram({ traffic }: Props) {
  const [isOpen, setOpen] = useState(true);
  const [span, setSpan] = useState(spans["2 h"]);
  const [ends, setEnds] = useState(["", ""]);
  const [blocking, setBlocking] = useState(false);
  const { selection, railway } = traffic;
  const between = ends.map((name) => railway.nodeCalled(name));
  const fault = faultOf(ends, between);
  const train = selection?.kind === "train" ? selection.index : undefined;
  const isNamed = !fault && between.every((node) => node >= 0);
  const caption = train === undefined ? "on the busiest line" : `along the route of ${railway.trainName(train)}`;
  const end = (which: number, label: string) => (
    <input
      aria-label={label}
      placeholder={label}
      list="nodes"
      value={ends[which]}
      onInput={(event) => setEnds(ends.with(which, event.currentTarget.value))}
    />
  );
  return (
    <section class="diagram" aria-label="Time-distance diagram">
      <div class="diagram-bar">
        <button type="button" class="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? "▾" : "▸"} Time and distance
        </button>
        {fault && (
          <span class="error" role="status">
            {fault}
          </span>
        )}
        <span class="muted">{isNamed ? "" : caption}</span>
        <span class="swatches">
          <i class="wait" /> waiting <i class="held" /> held by an event
          {blocking && (
            <>
              <i class="conflict" /> conflict
            </>
          )}
        </span>
        <label class="overlay" title="When each train of the timetable bars each block, and where two overlap">
          <input type="checkbox" checked={blocking} onChange={() => setBlocking(!blocking)} /> Blocking times
        </label>
        {end(0, "Line from")}
        {end(1, "Line to")}
        <select aria-label="Time shown" value={span} onChange={(event) => setSpan(Number(event.currentTarget.value))}>
          {Object.entries(spans).map(([label, seconds]) => (
            <option key={label} value={seconds}>
              {label}
            </option>
          ))}
        </select>
      </div>
      {isOpen && <LinePlot traffic={traffic} question={{ ...(isNamed ? { between } : { train }), span, blocking }} />}
    </section>
  );
}
