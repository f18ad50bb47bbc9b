import { download } from "../shell/download";
import type { PanelModel } from "./panelModel";

export function EditTab({ model }: { model: PanelModel }) {
  const { plan, block } = model;
  const verb = (facesRight: boolean) =>
    plan.signals.some((signal) => signal.section === block && signal.facesRight === facesRight) ? "Remove" : "Add";
  const actions = {
    addBlock: "Add a block after it",
    removeBlock: "Remove the block",
    addLoop: "Add a loop after it",
    removeLoop: "Remove its loop",
    downSignal: `${verb(false)} down signal`,
    upSignal: `${verb(true)} up signal`,
  };
  return (
    <>
      <p class="buttons">
        <select
          aria-label="Block"
          value={block ?? ""}
          onChange={(event) => model.update({ block: event.currentTarget.value || undefined, reply: undefined })}
        >
          <option value="">Choose a block</option>
          {plan.pieces
            .filter((piece) => !piece.isPoint)
            .map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
        </select>
        <button type="button" disabled={!plan.canUndo} onClick={() => void model.command("undo")}>
          Undo
        </button>
      </p>
      <p class="actions">
        {Object.entries(actions).map(([action, label]) => (
          <button key={action} type="button" disabled={!block} onClick={() => void model.command(action, block)}>
            {label}
          </button>
        ))}
      </p>
      <p class="muted">
        Each change is checked against the rules, and the whole table is derived anew. Your own file is not touched.
      </p>
      <p class="buttons">
        <button type="button" class="primary" onClick={() => download(plan.title, plan.file ?? "")}>
          Download the file
        </button>
      </p>
      <pre class="file">{plan.file}</pre>
    </>
  );
}
