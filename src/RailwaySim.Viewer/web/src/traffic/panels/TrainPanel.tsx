import { useEffect, useState } from "preact/hooks";
import { brief, timeOfDay } from "../../shell/format";
import { activities, punctualSeconds } from "../looks";
import { Figure, Heading, Mark, Name, type Props } from "../parts";
import type { TrainDetails } from "../protocol";
import { SpeedChart } from "./SpeedChart";

export function TrainPanel({ traffic, train }: Props & { train: TrainDetails }) {
  const [error, setError] = useState("");
  useEffect(() => setError(""), [train.index]);
  const activity = activities.find(({ word }) => word === train.state);
  const { nodes } = traffic.railway.route(train);
  // No forecast is kept from earlier moments.
  const [arrivalLabel, delayLabel] = train.isEarliest
    ? ["Earliest", "Delay so far"]
    : traffic.lookingAt === undefined
      ? [train.isFinished ? "Arrival" : "Expected", "Delay"]
      : train.isFinished
        ? ["Final arrival", "Final delay"]
        : ["Latest forecast", "Latest delay"];
  const remove = () =>
    void traffic.command(`remove_train "#${train.index + 1}"`).catch((fault: unknown) => setError((fault as Error).message));
  return (
    <>
      <Heading traffic={traffic}>{train.name}</Heading>
      <p class="state">
        {activity && <Mark activity={activity} />}
        <b>{activity?.name ?? train.state}</b>
      </p>
      <p class="muted">{train.place}</p>
      {train.whyStalled && <p class="notice bad">Stalled: it {train.whyStalled}.</p>}
      {train.waitsFor && !train.whyStalled && (
        <p class="notice">
          {train.holdsForConnection ? "Holds" : "Waits"} {train.waitsFor}.
          {train.blocker !== null && (
            <>
              {" "}
              See <Name traffic={traffic} kind="train" index={train.blocker} />
            </>
          )}
        </p>
      )}
      <dl class="figures">
        <Figure label="Speed">
          {train.kmh}
          <small> km/h</small>
        </Figure>
        <Figure label={arrivalLabel}>{train.arrival === null ? "never" : timeOfDay(train.arrival)}</Figure>
        <Figure label={delayLabel} tone={(train.delay ?? 0) > punctualSeconds ? "late" : ""}>
          {train.delay === null ? "–" : train.delay < 1 ? "none" : brief(train.delay)}
        </Figure>
      </dl>
      <div class="buttons">
        <button type="button" aria-pressed={traffic.isFollowing} onClick={() => traffic.follow(!traffic.isFollowing)}>
          Follow
        </button>
        {!train.isFinished && !traffic.frame.isReplay && (
          <button type="button" onClick={remove}>
            Remove train
          </button>
        )}
      </div>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
      <h3>Speed, km/h</h3>
      <SpeedChart series={train.chart} />
      {train.holds.length > 0 && <h3>Reserved track</h3>}
      <ul>
        {train.holds.map((text) => (
          <li key={text}>{text}</li>
        ))}
      </ul>
      {train.struck.length > 0 && <h3>Struck by</h3>}
      <ul>
        {train.struck.map((text, index) => (
          <li key={index}>{text}</li>
        ))}
      </ul>
      <h3>Path, due out at {timeOfDay(train.departure)}</h3>
      <ol class="path">
        {nodes.map((node, index) => {
          const passed = train.passed[index] ?? null;
          return (
            <li key={index} class={passed === null ? "" : "passed"}>
              <Name traffic={traffic} kind="node" index={node} />
              <span class="aside">{passed !== null && timeOfDay(passed)}</span>
            </li>
          );
        })}
      </ol>
    </>
  );
}
