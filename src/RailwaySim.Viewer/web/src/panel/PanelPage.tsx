import { useState } from "preact/hooks";
import type { Connection } from "../shell/connection";
import { useChanges } from "../shell/observable";
import { Shell, Tabs } from "../shell/Shell";
import { Stage } from "../shell/canvas/stage";
import { Desk } from "./desk";
import { EditTab } from "./EditTab";
import { PanelPainter } from "./painter";
import "./panel.css";
import { ProofTab, RunTab } from "./Story";
import { WorkTab } from "./WorkTab";

export async function openPanel(connection: Connection) {
  const [desk, stage] = await Promise.all([Desk.open(connection), Stage.create()]);
  stage.run(new PanelPainter(desk, stage));
  return <PanelPage desk={desk} stage={stage} />;
}

function ControlTable({ desk }: { desk: Desk }) {
  const { plan, picture, lit } = desk;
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
            const [[id], light] = [route.cells, () => desk.update({ lit: route })];
            const isSet = picture.routes.includes(id);
            return (
              <tr
                key={id}
                class={isSet ? "set" : ""}
                aria-selected={route === lit}
                onPointerEnter={light}
                onClick={light}
                onFocusIn={light}
                onPointerLeave={() => desk.update({ lit: undefined })}
              >
                <td>
                  <button
                    type="button"
                    disabled={!!desk.replayed}
                    aria-label={`${isSet ? "Cancel" : "Set"} ${id}`}
                    onClick={() => void desk.command(isSet ? "cancel" : "set", id)}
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

function PanelPage({ desk, stage }: { desk: Desk; stage: Stage }) {
  const { plan, entry, reply } = desk;
  const tabs = ["Work", "Proof", ...(plan.hasRun ? ["Run"] : []), ...(plan.file === null ? [] : ["Edit"])];
  const [chosen, choose] = useState(plan.hasRun ? "Run" : plan.hasProof ? "Proof" : "Work");
  const tab = tabs.includes(chosen) ? chosen : "Work";
  useChanges(desk);
  const prompt = desk.replayed
    ? "Playing back. The Work tab returns to the panel."
    : entry
      ? `Now click the exit signal of the route from ${entry.name}.`
      : tab === "Edit"
        ? "Click a block to change it."
        : "Click an entry signal, then an exit signal.";
  return (
    <Shell
      title={plan.title}
      connection={desk.connection}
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
            {["set:Route set, or proceed", "bad:Occupied, or stop", "warn:Point locked", "accent:Picked"]
              .map((item) => item.split(":"))
              .map(([colour = "", text]) => (
                <li key={colour} class={colour}>
                  {text}
                </li>
              ))}
          </ul>
          <ControlTable desk={desk} />
        </>
      }
    >
      <Tabs
        names={tabs}
        chosen={tab}
        choose={(name) => {
          choose(name);
          desk.update({ reply: undefined });
        }}
      />
      <div class="panel" role="tabpanel" aria-label={tab}>
        {tab === "Proof" ? (
          <ProofTab desk={desk} />
        ) : tab === "Run" ? (
          <RunTab desk={desk} />
        ) : tab === "Edit" ? (
          <EditTab desk={desk} />
        ) : (
          <WorkTab desk={desk} />
        )}
      </div>
    </Shell>
  );
}
