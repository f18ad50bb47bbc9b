import { activities, clearSignalPath } from "../looks";
import { Mark, type Props } from "../parts";

export function Legend({ traffic }: Props) {
  const stroke = (colour: string, rows: number[]) => (
    <svg class="mark" viewBox="0 0 24 24" aria-hidden="true">
      {rows.map((y) => (
        <path key={y} d={`M0 ${y}h24`} stroke={`var(--${colour})`} stroke-width="4" />
      ))}
    </svg>
  );
  return (
    <div class="legend" role="group" aria-label="Legend">
      <ul>
        {activities.map((activity) => (
          <li key={activity.name}>
            <Mark activity={activity} />
            {activity.name}
          </li>
        ))}
      </ul>
      {traffic.railway.plan ? (
        <ul>
          <li>{stroke("route", [12])}Set route</li>
          <li>{stroke("platform", [12])}Platform</li>
          <li>
            <Mark activity={{ colour: "bad", path: "M12 4a8 8 0 1 0 .01 0z" }} />
            Signal at stop
          </li>
          <li>
            <Mark activity={{ colour: "clear", path: clearSignalPath }} />
            Clear
          </li>
          {traffic.railway.plan.info.showsCaution && (
            <li>
              <Mark activity={{ colour: "wait", path: clearSignalPath }} />
              Caution
            </li>
          )}
        </ul>
      ) : (
        <ul>
          {traffic.railway.bands.map(({ colour, lowest, highest }) => (
            <li key={colour}>
              {stroke(colour, [12])}
              {lowest === highest ? lowest : `${lowest}–${highest}`} km/h
            </li>
          ))}
          <li>{stroke("muted", [8, 16])}Double track</li>
        </ul>
      )}
    </div>
  );
}
