import { useState } from "preact/hooks";
import type { Play } from "./play";
import type { TableGenerator, TableTrain } from "./protocol";

const count = (many: number, noun: string) => `${many} ${noun}${many === 1 ? "" : "s"}`;

function TrainInspector({ play, train }: { play: Play; train: TableTrain }) {
  const order = (words: string) => play.command(`train ${train.id} ${words}`);
  const [couplingSpeed, setCouplingSpeed] = useState(`${train.couplingSpeed}`);
  const cabs = train.cars.filter((car) => car.isCab).length;
  return (
    <section aria-label={`Train ${train.id}`}>
      <h2>Train {train.id}</h2>
      <p>
        {train.state}, at {train.speed.toFixed(1)} in/s, with {count(cabs, "cab")} and {count(train.cars.length - cabs, "car")}
      </p>
      <label class="setting">
        Desired speed: {train.desired} in/s
        <input
          type="range"
          min={0}
          max={Math.max(48, train.desired)}
          defaultValue={train.desired}
          onChange={(event) => order(`speed ${event.currentTarget.value}`)}
        />
      </label>
      <p class="buttons">
        <button type="button" onClick={() => order(train.isHeld ? "go" : "stop")}>
          {train.isHeld ? "Go" : "Stop"}
        </button>
        <button type="button" disabled={train.speed > 0} onClick={() => order("reverse")}>
          Reverse
        </button>
        <button type="button" disabled={train.speed > 0} onClick={() => order(`couple ${couplingSpeed}`)}>
          Couple
        </button>
      </p>
      <label class="setting">
        Coupling speed, in/s
        <input value={couplingSpeed} onInput={(event) => setCouplingSpeed(event.currentTarget.value)} />
      </label>
      <h3>Next switch</h3>
      <p class="buttons">
        {train.routes.map(({ name, isChosen }) => (
          <button key={name} type="button" aria-pressed={isChosen} onClick={() => order(`next ${isChosen ? "none" : name}`)}>
            {name}
          </button>
        ))}
        {train.routes.length === 0 && <span class="muted">None ahead</span>}
      </p>
    </section>
  );
}

const recipe = { cabs: "Cabs", cars: "Cars", speed: "Speed, in/s", every: "Every, s (0: once)" } as const;

function GeneratorInspector({ play, generator }: { play: Play; generator: TableGenerator }) {
  const set = (words: string) => play.command(`generator ${play.generator} ${words}`);
  return (
    <section aria-label={`Generator ${play.generator}`}>
      <h2>Generator {play.generator}</h2>
      <p class="muted">Each takes a number or a range such as 2-6, and holds from the next train.</p>
      <div class="actions">
        {Object.entries(recipe).map(([key, label]) => (
          <label key={key} class="setting">
            {label}
            <input
              defaultValue={generator[key as keyof typeof recipe]}
              onChange={(event) => set(`${key} ${event.currentTarget.value}`)}
            />
          </label>
        ))}
        <label class="setting">
          Colour
          <select defaultValue={generator.livery} onChange={(event) => set(event.currentTarget.value)}>
            {["gray", "colorful", "black"].map((name) => (
              <option key={name} selected={name === generator.livery}>
                {name}
              </option>
            ))}
          </select>
        </label>
        <button type="button" onClick={() => set(generator.isOn ? "off" : "on")}>
          {generator.isOn ? "Switch off" : "Switch on"}
        </button>
      </div>
    </section>
  );
}

function Option({ label, isOn, toggle }: { label: string; isOn: boolean; toggle: () => void }) {
  return (
    <label>
      <input type="checkbox" checked={isOn} onChange={toggle} /> {label}
    </label>
  );
}

export function Inspectors({ play }: { play: Play }) {
  const { frame, layout } = play;
  const train = frame.trains.find(({ id }) => id === play.train);
  const generator = frame.generators[play.generator - 1];
  return (
    <>
      {frame.standOff && (
        <p class="notice bad" role="alert">
          {frame.standOff}
        </p>
      )}
      {train ? (
        <TrainInspector key={train.id} play={play} train={train} />
      ) : generator ? (
        <GeneratorInspector key={play.generator} play={play} generator={generator} />
      ) : (
        <>
          <p>{layout.description}</p>
          <p class="muted">{layout.summary}</p>
        </>
      )}
      <h3>Trains</h3>
      <ul class="things">
        {frame.trains.map(({ id, state }) => (
          <li key={id}>
            <button type="button" class="link" onClick={() => play.update({ train: id, generator: 0 })}>
              Train {id}
            </button>
            <span class="muted">{state}</span>
          </li>
        ))}
      </ul>
      <h3>Generators</h3>
      <ul class="things">
        {frame.generators.map(({ isOn }, index) => (
          <li key={index}>
            <button type="button" class="link" onClick={() => play.update({ generator: index + 1, train: 0 })}>
              Generator {index + 1}
            </button>
            <span class="muted">{isOn ? "on" : "off"}</span>
          </li>
        ))}
      </ul>
      <h3>View</h3>
      <p class="options">
        <Option label="Show locks" isOn={play.showsLocks} toggle={() => play.update({ showsLocks: !play.showsLocks })} />
        <Option label="Smoke" isOn={play.showsSmoke} toggle={() => play.update({ showsSmoke: !play.showsSmoke })} />
        <Option label="Sound" isOn={play.sound !== undefined} toggle={() => play.toggleSound()} />
      </p>
    </>
  );
}
