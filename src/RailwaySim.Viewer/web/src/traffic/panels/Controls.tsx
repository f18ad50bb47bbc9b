import { useMemo, useState } from "preact/hooks";
import { quoted, timeOfDay } from "../../shell/format";
import { Command, Entry, type Values } from "./CommandForm";
import type { Props } from "../parts";

function freeName(taken: string[]): string {
  const names = new Set(taken);
  let name = "Extra";
  for (let count = 2; names.has(name); count++) name = `Extra${count}`;
  return name;
}

const eventForms = {
  SignalFailure: { label: "Signal failure", details: (value: Values) => `${value("stop")}m` },
  StationDelay: { label: "Station delay", details: (value: Values) => `${value("stop")}m` },
  TrackMaintenance: { label: "Track maintenance", details: (value: Values) => `${quoted(value("other"))} ${value("factor")}` },
  Weather: { label: "Weather", details: (value: Values) => `${value("radius")} ${value("factor")} 0.01` },
};

function addTrain(value: Values): string {
  const journey = `${quoted(value("from"))} ${quoted(value("to"))} ${value("leaves")} ${value("stop")}m`;
  return `add_train ${quoted(value("name"))} 200 0.002 200 200 ${journey} length=100 vmax=${value("vmax")}`;
}

/** What is selected on the map fills in the forms. */
export function Controls({ traffic }: Props) {
  const { railway, selection, frame } = traffic;
  const [kind, setKind] = useState<keyof typeof eventForms>("SignalFailure");
  const rail = selection?.kind === "rail" ? railway.layout.rails[selection.index] : undefined;
  const here = railway.nodeName(rail?.a ?? (selection?.kind === "node" ? selection.index : -1));
  const there = railway.nodeName(rail?.b ?? -1);
  const trains = useMemo(
    () => (
      <datalist id="trains">
        {railway.layout.trains.slice(0, 5000).map((name, index) => (
          <option key={index} value={name} />
        ))}
      </datalist>
    ),
    [railway],
  );
  const extra = useMemo(() => freeName(railway.layout.trains), [railway]);
  const trigger = (value: Values) => {
    const end = timeOfDay(traffic.frame.now + 60 * Number(value("lasts")), true);
    return `trigger_event ${kind}${kind === "Weather" ? " Rain" : ""} ${quoted(value("node"))} ${eventForms[kind].details(value)} now ${end}`;
  };

  return (
    <>
      <p class="muted">
        {frame.isReplay
          ? "A replay cannot be changed."
          : frame.isOver
            ? "The run is over."
            : "Changes take effect at the present moment. Select a station or a rail on the map to fill these in."}
      </p>
      <Command traffic={traffic} title="Trigger event" command={trigger}>
        <label class="wide">
          Type
          <select value={kind} onChange={(event) => setKind(event.currentTarget.value as typeof kind)}>
            {Object.entries(eventForms).map(([name, { label }]) => (
              <option key={name} value={name}>
                {label}
              </option>
            ))}
          </select>
        </label>
        <Entry label={kind === "TrackMaintenance" ? "From" : "At"} name="node" value={here} list="nodes" />
        {kind === "TrackMaintenance" && <Entry label="To" name="other" value={there} list="nodes" />}
        {kind === "Weather" && <Entry label="Radius, km" name="radius" value={20} rule="notNegative" />}
        {kind === "TrackMaintenance" || kind === "Weather" ? (
          <Entry label="Speed factor (0 closes)" name="factor" value={0.5} rule="share" />
        ) : (
          <Entry label="Stop, minutes" name="stop" value={5} rule="notNegative" />
        )}
        <Entry label="Lasts, minutes" name="lasts" value={30} rule="positive" />
      </Command>
      <Command
        traffic={traffic}
        title="Change limit"
        command={(value) => `modify_rail ${quoted(value("a"))} ${quoted(value("b"))} ${value("limit")}`}
      >
        <Entry label="From" name="a" value={here} list="nodes" />
        <Entry label="To" name="b" value={there} list="nodes" />
        <Entry label="Limit, km/h" name="limit" value={rail?.limit ?? 60} rule="positive" />
      </Command>
      <Command traffic={traffic} title="Add train" command={addTrain}>
        <Entry label="Name" name="name" value={extra} />
        <Entry label="Leaves (now, or 07h30)" name="leaves" value="now" />
        <Entry label="From" name="from" value={here} list="nodes" />
        <Entry label="To" name="to" value={there} list="nodes" />
        <Entry label="Top speed, km/h" name="vmax" value={160} rule="positive" />
        <Entry label="Stop, minutes" name="stop" value={1} rule="notNegative" />
      </Command>
      <Command traffic={traffic} title="Remove train" command={(value) => `remove_train ${quoted(value("train"))}`}>
        <Entry
          label="Name or number"
          name="train"
          value={selection?.kind === "train" ? railway.trainName(selection.index) : ""}
          list="trains"
        />
      </Command>
      <Command traffic={traffic} title="Send command" isConsole command={(value) => value("line")}>
        <Entry label="As typed in the console, except save_state, load_state and quit" name="line" isWide />
      </Command>
      {trains}
    </>
  );
}
