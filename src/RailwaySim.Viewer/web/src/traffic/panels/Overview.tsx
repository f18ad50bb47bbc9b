import { at, brief } from "../../shell/format";
import { Icon } from "../../shell/Icon";
import { activities, eventIcons, punctualSeconds, waiting } from "../looks";
import { Figure, Mark, Name, type Props } from "../parts";
import type { TrainDelay } from "../protocol";
import { useAnswer } from "../traffic";

const mostListed = 40;

function Delay({ seconds }: { seconds?: number }) {
  if (seconds === undefined) return <span class="delay" />;
  return (
    <span class={`delay ${seconds > punctualSeconds ? "late" : "muted"}`}>{seconds < 1 ? "on time" : `+${brief(seconds)}`}</span>
  );
}

export function Overview({ traffic }: Props) {
  const { frame, railway, events } = traffic;
  const stalled = new Set(frame.stalled.map(({ train }) => train));
  const trains = [...traffic.trains.values()].filter(({ index }) => !stalled.has(index));
  const held = trains.filter((train) => train.activity === waiting);
  const { answer = [] } = useAnswer<TrainDelay[]>(traffic, "delays", {}, 1000);
  const delays = new Map(answer.map(({ train, seconds }) => [train, seconds]));
  const lateness = (train: number) => Math.max(0, delays.get(train) ?? 0);
  const listed = [...held, ...trains.filter((train) => train.activity !== waiting)]
    .sort((one, other) => lateness(other.index) - lateness(one.index))
    .slice(0, mostListed);
  return (
    <>
      <dl class="figures">
        <Figure label="Under way">{trains.length}</Figure>
        <Figure label="Waiting" tone={held.length > 0 ? "late" : ""}>
          {held.length}
        </Figure>
        <Figure label="Arrived">
          {frame.arrived}
          <small> / {railway.layout.trains.length}</small>
        </Figure>
      </dl>
      {stalled.size > 0 && (
        <div class="notice bad">
          <b>
            {stalled.size} {stalled.size === 1 ? "train" : "trains"} stalled
          </b>
          <ul>
            {frame.stalled.slice(0, mostListed).map(({ train, reason }) => (
              <li key={train}>
                <Name traffic={traffic} kind="train" index={train} /> {reason}.
              </li>
            ))}
          </ul>
          {stalled.size > mostListed && <p class="muted">and {stalled.size - mostListed} more.</p>}
        </div>
      )}
      <p class="muted">
        Click a train, {railway.plan ? "platform, track, switch or signal" : "a station or a rail"} to see more. Drag to pan,
        scroll to zoom, Space to pause.
      </p>
      {events.length > 0 && <h3>Events in force</h3>}
      <ul class="rows">
        {events.slice(0, mostListed).map((event) => (
          <li key={event.index} class="event">
            <Icon name={eventIcons[event.kind]} />
            <span>
              {event.title}
              <br />
              <span class="muted">{event.detail}</span>
            </span>
          </li>
        ))}
      </ul>
      <h3>Trains under way, by delay</h3>
      <ul class="rows">
        {listed.map(({ index, route, activity }) => (
          <li key={index}>
            <Mark activity={at(activities, activity)} />
            <Name traffic={traffic} kind="train" index={index} />
            <span class="aside">to {railway.nodeName(at(route.nodes, route.rails.length))}</span>
            <Delay seconds={delays.get(index)} />
          </li>
        ))}
      </ul>
      {trains.length > listed.length && <p class="muted">and {trains.length - listed.length} more; search finds any.</p>}
      {trains.length === 0 && (
        <p class="muted">{frame.isOver ? "The day is over. Drag the timeline to look back." : "None at this moment."}</p>
      )}
    </>
  );
}
