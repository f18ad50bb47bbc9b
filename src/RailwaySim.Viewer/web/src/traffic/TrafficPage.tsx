import { useEffect, useMemo, useState } from "preact/hooks";
import { ClockBar } from "../shell/ClockBar";
import type { Connection } from "../shell/connection";
import { timeOfDay } from "../shell/format";
import { useChanges } from "../shell/observable";
import { type Findable, Search } from "../shell/Search";
import { Shell, Tabs } from "../shell/Shell";
import { Stage } from "../shell/canvas/stage";
import { Controls } from "./panels/Controls";
import { EventLog } from "./panels/EventLog";
import { Legend } from "./panels/Legend";
import { LineDiagram } from "./diagram/LineDiagram";
import { Overview } from "./panels/Overview";
import { TrafficPainter } from "./map/painter";
import type { Props } from "./parts";
import { PlacePanel } from "./panels/PlacePanel";
import { PlanPainter } from "./plan/planPainter";
import type { TrainDetails } from "./protocol";
import { Timeline } from "./panels/Timeline";
import { type Selection, Traffic, useAnswer } from "./traffic";
import "./traffic.css";
import { TrainPanel } from "./panels/TrainPanel";

const tabs = ["Details", "Log", "Control"] as const;
const partsOfPlan = ["signal", "switch", "track"] as const;

export async function openTraffic(connection: Connection) {
  const [traffic, stage] = await Promise.all([Traffic.open(connection), Stage.create()]);
  const { plan } = traffic.railway;
  const painter = plan ? new PlanPainter(traffic, stage, plan) : new TrafficPainter(traffic, stage);
  stage.run(painter);
  return <TrafficPage traffic={traffic} stage={stage} painter={painter} />;
}

/** Keeps the selected train's details fresh for the map and its panel, whichever tab is open. */
function TrainWatch({ traffic, index }: Props & { index: number }) {
  const { answer } = useAnswer<TrainDetails>(traffic, "train", { index }, 250);
  useEffect(() => {
    const { rails } = traffic.railway.layout;
    traffic.details = answer?.rails.every((rail) => rail < rails.length) ? answer : undefined;
    traffic.changed();
    // A new selection or layout drops the details, and a paused run brings no new answer.
  }, [answer, traffic.selection, traffic.railway]);
  return null;
}

function Details({ traffic }: Props) {
  const { selection, details } = traffic;
  if (!selection) return <Overview traffic={traffic} />;
  if (selection.kind !== "train") return <PlacePanel traffic={traffic} {...selection} />;
  return details ? <TrainPanel traffic={traffic} train={details} /> : null;
}

function TrafficPage({ traffic, stage, painter }: Props & { stage: Stage; painter: TrafficPainter | PlanPainter }) {
  const { railway, frame, selection } = traffic;
  const [tab, setTab] = useState<(typeof tabs)[number]>("Details");
  useChanges(traffic);
  useEffect(() => {
    if (!selection) return;
    painter.reveal(selection);
    // The control forms take the selection as their input, so they stay open.
    if (tab === "Log") setTab("Details");
  }, [selection]);
  const nodeNames = useMemo(
    () => (
      <datalist id="nodes">
        {railway.byImportance.slice(0, 5000).map((node) => (
          <option key={node} value={railway.nodeName(node)} />
        ))}
      </datalist>
    ),
    [railway],
  );
  const findable = (name: string, kind: string, found: Selection): Findable => ({
    name,
    kind,
    choose: () => {
      traffic.select(found);
      setTab("Details");
      // Back to the map, where Space and the arrow keys steer again.
      stage.element.parentElement?.focus({ preventScroll: true });
    },
  });
  const everything = () => [
    ...railway.layout.trains.map((name, index) => findable(name, "train", { kind: "train", index })),
    ...railway.byImportance.map((index) =>
      findable(railway.nodeName(index), railway.layout.nodes[index]?.isJunction ? "junction" : "station", {
        kind: "node",
        index,
      }),
    ),
    ...railway.layout.rails.flatMap((rail, index) =>
      rail.isRetired ? [] : findable(railway.railName(index), "rail", { kind: "rail", index }),
    ),
    ...partsOfPlan.flatMap((kind) => {
      // A track has many pieces, and is found by one of them.
      const indices = new Map(railway.namesOf(kind).map((name, index) => [name, index]));
      return [...indices].map(([name, index]) => findable(name, kind, { kind, index }));
    }),
  ];
  return (
    <Shell
      title={railway.layout.title + (frame.isReplay ? " (replay)" : "")}
      connection={traffic.connection}
      stage={stage}
      controls={
        <>
          <ClockBar time={timeOfDay(frame.time, true)} control={traffic} />
          <Search label={railway.plan ? "Find a train, station, signal…" : "Find a train, station or rail"} all={everything} />
        </>
      }
      overlay={
        <>
          {traffic.lookingAt !== undefined && <p class="looking-back card">Looking back; it is now {timeOfDay(frame.now)}</p>}
          {railway.plan?.info.creditsOpenStreetMap && <p class="credit">© OpenStreetMap contributors</p>}
        </>
      }
      below={
        <>
          <Legend traffic={traffic} />
          <Timeline traffic={traffic} />
          <LineDiagram traffic={traffic} />
        </>
      }
    >
      <Tabs names={tabs} chosen={tab} choose={setTab} />
      {frame.refusal && (
        <p class="notice bad refused" role="alert">
          {frame.refusal}
        </p>
      )}
      <div class="panel" role="tabpanel" aria-label={tab}>
        {tab === "Details" && <Details traffic={traffic} />}
        {tab === "Log" && <EventLog traffic={traffic} />}
        {tab === "Control" && <Controls traffic={traffic} />}
      </div>
      {selection?.kind === "train" && <TrainWatch traffic={traffic} index={selection.index} />}
      {nodeNames}
    </Shell>
  );
}
