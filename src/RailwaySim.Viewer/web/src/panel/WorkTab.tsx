import { useState } from "preact/hooks";
import type { PanelModel } from "./panelModel";

export function WorkTab({ model }: { model: PanelModel }) {
  const { plan, picture, entry } = model;
  const sources = [...new Set(plan.routes.map((route) => route.source))];
  const [picked, pick] = useState("");
  const signal = [entry?.name, picked, sources[0]].find((name) => name && sources.includes(name)) ?? "";
  const lies = new Map(picture.lies.map(({ point, lie }) => [point, lie]));
  const locked = plan.pieces
    .filter((piece) => picture.locked.includes(piece.name))
    .map((point) => `${point.name} at ${lies.get(point.name) ?? point.rest}`);
  return (
    <>
      <p class="buttons">
        <select
          aria-label="Signal for a new train"
          value={signal}
          onChange={(event) => {
            pick(event.currentTarget.value);
            model.update({ entry: undefined });
          }}
        >
          {sources.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <button type="button" disabled={!signal} onClick={() => void model.command("addTrain", signal)}>
          Put a train there
        </button>
      </p>
      <p class="muted">A train moves off when its signal clears, and releases the route behind it.</p>
      <h3>Trains</h3>
      <ul class="things">
        {picture.trains.map(({ section, train }) => (
          <li key={train}>
            {train} in {section}{" "}
            <button type="button" class="link" onClick={() => void model.command("removeTrain", train)}>
              Take off
            </button>
          </li>
        ))}
      </ul>
      {picture.trains.length === 0 && <p class="muted">None</p>}
      <h3>Routes set</h3>
      <ul class="things">
        {plan.routes
          .filter(({ id }) => picture.routes.includes(id))
          .map(({ id, source, destination }) => (
            <li key={id}>
              {id}: {source} to {destination}{" "}
              <button type="button" class="link" onClick={() => void model.command("cancel", id)}>
                Cancel
              </button>
            </li>
          ))}
      </ul>
      {picture.routes.length === 0 && <p class="muted">None</p>}
      <h3>Points locked</h3>
      <p class={locked.length ? "" : "muted"}>{locked.join(", ") || "None"}</p>
    </>
  );
}
