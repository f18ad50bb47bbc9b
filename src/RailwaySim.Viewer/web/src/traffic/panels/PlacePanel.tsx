import { timeOfDay } from "../../shell/format";
import { Figure, Heading, Name, type Props } from "../parts";
import type { PlaceDetails, PlaceVisit } from "../protocol";
import { type Selection, useAnswer } from "../traffic";

const hoursShown = 12;

/** Anything but a train: who is there, and who has been. */
export function PlacePanel({ traffic, kind, index }: Props & Selection) {
  const { answer: place } = useAnswer<PlaceDetails>(traffic, kind, { index });
  const heading = <Heading traffic={traffic}>{traffic.railway.namesOf(kind)[index]}</Heading>;
  if (!place) return heading;
  const last = Math.floor(traffic.frame.time / 3600);
  const hours = Array.from({ length: hoursShown }, (_, back) => last - hoursShown + 1 + back).filter((hour) => hour >= 0);
  const counts = new Map(place.hours.map(({ hour, trains }) => [hour, trains]));
  const busiest = Math.max(1, ...hours.map((hour) => counts.get(hour) ?? 0));
  const events = traffic.events.filter(
    (event) =>
      (kind === "rail" && event.rails.includes(index)) ||
      (kind === "track" && event.pieces.includes(index)) ||
      (kind === "node" && event.node === index && event.speedFactor === null),
  );
  const factor = Math.min(1, ...events.map((event) => event.speedFactor ?? 1));
  const limit = Number((factor * (traffic.railway.layout.rails[index]?.limit ?? 0)).toFixed(1));
  const slowed = kind === "rail" ? `Limit now ${limit} km/h` : `Limit now ${Math.round(100 * factor)} % of the usual`;
  const visits = (list: PlaceVisit[], otherwise: string) => (
    <ul class="rows">
      {list.map(({ train, towards, from, to }) => (
        <li key={`${train} ${from}`}>
          <Name traffic={traffic} kind="train" index={train} />
          <span class="muted">to {towards}</span>
          <span class="aside time">{to === null ? `since ${timeOfDay(from)}` : `${timeOfDay(from)}–${timeOfDay(to)}`}</span>
        </li>
      ))}
      {list.length === 0 && <li class="muted">{otherwise}</li>}
    </ul>
  );
  return (
    <>
      {heading}
      {place.state && (
        <p class="state">
          <b>{place.state}</b>
        </p>
      )}
      <p class="muted">{place.summary}</p>
      {events.length > 0 && (
        <div class="notice">
          {factor < 1 && <b>{factor === 0 ? "Closed" : slowed}</b>}
          {events.map((event) => (
            <p key={event.index}>
              {event.title}
              <br />
              <span class="muted">{event.detail}</span>
            </p>
          ))}
        </div>
      )}
      <dl class="figures">
        <Figure label="Trains now">{place.present.length}</Figure>
        <Figure label="So far">{place.count}</Figure>
        <Figure label="In use">
          {Math.round(100 * place.share)}
          <small> %</small>
        </Figure>
      </dl>
      <h3>Occupied or reserved by</h3>
      {visits(place.present, "No train")}
      <h3>Trains an hour</h3>
      <ol class="bars">
        {hours.map((hour) => (
          <li key={hour}>
            {counts.get(hour)}
            <i style={{ height: `${(44 * (counts.get(hour) ?? 0)) / busiest}px` }} />
            <span class="muted">{hour % 24}h</span>
          </li>
        ))}
      </ol>
      <h3>Latest trains</h3>
      {visits(place.latest, "None yet")}
    </>
  );
}
