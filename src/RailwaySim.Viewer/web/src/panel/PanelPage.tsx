import { useState } from "preact/hooks";
import type { Connection } from "../shell/connection";
import { useChanges } from "../shell/observable";
import { Shell, Tabs } from "../shell/Shell";
import { Stage } from "../shell/canvas/stage";
import { PanelModel } from "./panelModel";
import { EditTab } from "./EditTab";
import { PanelPainter } from "./painter";
import "./panel.css";
import { ProofTab, RunTab } from "./Story";
import { WorkTab } from "./WorkTab";

const key = { set: "Route set, or proceed", bad: "Occupied, or stop", warn: "Point locked", accent: "Picked" };

export async function openPanel(connection: Connection) {
  const [model, stage] = await Promise.all([PanelModel.open(connection), Stage.create()]);
  stage.run(new PanelPainter(model, stage));
  return <PanelPage model={model} stage={stage} />;
}

function ControlTable({ model }: { model: PanelModel }) {
  const { plan, picture, lit } = model;
  return (
    <div class="control-table">
      <table aria-label="Control table">
        <thead>
          <tr>
            <th />
            {plan.headings.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {plan.routes.map((route) => {
            const { id } = route;
            const light = () => model.update({ lit: route });
            const isSet = picture.routes.includes(id);
            return (
              <tr
                key={id}
                class={isSet ? "set" : ""}
                aria-selected={route === lit}
                onPointerEnter={light}
                onClick={light}
                onFocusIn={light}
                onPointerLeave={() => model.update({ lit: undefined })}
              >
                <td>
                  <button
                    type="button"
                    disabled={!!model.replayed}
                    aria-label={`${isSet ? "Cancel" : "Set"} ${id}`}
                    onClick={() => void model.command(isSet ? "cancel" : "set", id)}
                  >
                    {isSet ? "Cancel" : "Set"}
                  </button>
                </td>
                {route.cells.map((cell, column) => (
                  <td key={column}>{cell}</td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

function PanelPage({ model, stage }: { model: PanelModel; stage: Stage }) {
  const { plan, entry, reply } = model;
  const tabs = ["Work", "Proof", ...(plan.hasRun ? ["Run"] : []), ...(plan.file === null ? [] : ["Edit"])];
  const [chosen, choose] = useState(plan.hasRun ? "Run" : plan.hasProof ? "Proof" : "Work");
  const tab = tabs.includes(chosen) ? chosen : "Work";
  useChanges(model);
  const prompt = model.replayed
    ? "Playing back. The Work tab returns to the panel."
    : entry
      ? `Now click the exit signal of the route from ${entry.name}.`
      : tab === "Edit"
        ? "Click a block to change it."
        : "Click an entry signal, then an exit signal.";
  return (
    <Shell
      title={plan.title}
      connection={model.connection}
      stage={stage}
      controls={<span class="muted">A design and teaching aid, not certified signalling equipment</span>}
      overlay={
        <p class={`prompt card${reply?.isRefusal ? " error" : ""}`} role="status">
          {reply?.text ?? prompt}
        </p>
      }
      below={
        <>
          <ul class="key">
            {Object.entries(key).map(([colour, text]) => (
              <li key={colour} class={colour}>
                {text}
              </li>
            ))}
          </ul>
          <ControlTable model={model} />
        </>
      }
    >
      <Tabs
        names={tabs}
        chosen={tab}
        choose={(name) => {
          choose(name);
          model.update({ reply: undefined });
        }}
      />
      <div class="panel" role="tabpanel" aria-label={tab}>
        {tab === "Proof" ? (
          <ProofTab model={model} />
        ) : tab === "Run" ? (
          <RunTab model={model} />
        ) : tab === "Edit" ? (
          <EditTab model={model} />
        ) : (
          <WorkTab model={model} />
        )}
      </div>
    </Shell>
  );
}
