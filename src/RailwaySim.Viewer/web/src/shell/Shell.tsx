import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Connection } from "./connection";
import { IconButton } from "./Icon";
import { MiniMap } from "./MiniMap";
import { useChanges } from "./observable";
import type { Stage } from "./canvas/stage";
import { theme } from "./theme";

interface Parts {
  title: string;
  connection: Connection;
  stage: Stage;
  /** In the top bar. */
  controls: ComponentChildren;
  /** Over the map. */
  overlay: ComponentChildren;
  /** Under the map. */
  below?: ComponentChildren;
  /** In the side panel. */
  children: ComponentChildren;
}

/** The frame that every scene shares: top bar, map, side panel. */
export function Shell({ title, connection, stage, controls, overlay, below, children }: Parts) {
  const map = useRef<HTMLElement>(null);
  useChanges(connection);
  useChanges(stage);
  useChanges(theme);
  useEffect(() => map.current?.prepend(stage.element), [stage]);
  useEffect(() => {
    document.title = `${title} · RailwaySim`;
  }, [title]);
  return (
    <div class="shell">
      <header>
        <h1>
          RailwaySim <span>{title}</span>
        </h1>
        {controls}
        <IconButton name="theme" label={theme.isDark ? "Light theme" : "Dark theme"} onClick={() => theme.toggle()} />
      </header>
      <main>
        <section ref={map} class="map" tabIndex={0} aria-label="Map. Arrow keys or W, A, S and D pan; plus and minus zoom.">
          {overlay}
          <div class="zoom">
            <IconButton name="plus" label="Zoom in" onClick={() => stage.camera.zoom(1.5)} />
            <IconButton name="minus" label="Zoom out" onClick={() => stage.camera.zoom(1 / 1.5)} />
            <IconButton
              name="fit"
              label="Show all"
              onClick={() => {
                stage.painter?.panned();
                stage.camera.fit();
              }}
            />
            <span
              class="frame-rate"
              data-script-ms={stage.scriptTime.toFixed(2)}
              title={`${stage.scriptTime.toFixed(1)} ms of script a frame`}
            >
              {stage.framesASecond} fps
            </span>
          </div>
          {!connection.isOpen && (
            <p class="banner" role="alert">
              The program is not answering. Reconnecting…
            </p>
          )}
        </section>
        {below}
      </main>
      <aside>
        {children}
        <MiniMap stage={stage} />
      </aside>
    </div>
  );
}

export function Tabs<T extends string>({ names, chosen, choose }: { names: readonly T[]; chosen: T; choose: (name: T) => void }) {
  return (
    <div class="tabs" role="tablist">
      {names.map((name) => (
        <button key={name} type="button" role="tab" aria-selected={name === chosen} onClick={() => choose(name)}>
          {name}
        </button>
      ))}
    </div>
  );
}
