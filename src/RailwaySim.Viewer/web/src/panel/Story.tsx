import { useEffect, useRef, useState } from "preact/hooks";
import { type Polled, usePolled } from "../shell/connection";
import type { PanelModel } from "./panelModel";
import type { PanelStep, PanelProof } from "./protocol";

const stepTime = 900;

/** Plays steps on the panel, step by step or by itself. */
function Story({ model, steps }: { model: PanelModel; steps: PanelStep[] }) {
  const [step, setStep] = useState(0);
  const [isPlaying, setPlaying] = useState(false);
  const current = useRef<HTMLLIElement>(null);
  const isLast = step === steps.length - 1;
  useEffect(() => () => model.update({ replayed: undefined }), [model]);
  useEffect(() => {
    model.update({ replayed: steps[step]?.picture, entry: undefined, reply: undefined });
    current.current?.scrollIntoView({ block: "nearest" });
    if (isLast) setPlaying(false);
    const timer = isPlaying && !isLast ? setTimeout(() => setStep(step + 1), stepTime) : undefined;
    return () => clearTimeout(timer);
  }, [steps, step, isPlaying]);
  const play = () => {
    if (isLast) setStep(0);
    setPlaying(!isPlaying);
  };
  return (
    <>
      <p class="buttons">
        <button type="button" disabled={step === 0} onClick={() => setStep(step - 1)}>
          Back
        </button>
        <button type="button" class="primary" onClick={play}>
          {isPlaying ? "Pause" : "Play"}
        </button>
        <button type="button" disabled={isLast} onClick={() => setStep(step + 1)}>
          Next
        </button>
      </p>
      <ol class="story">
        {steps.map(({ caption }, index) => (
          <li key={index} ref={index === step ? current : null} aria-current={index === step}>
            <button type="button" class="link" onClick={() => setStep(index)}>
              {caption}
            </button>
          </li>
        ))}
      </ol>
    </>
  );
}

/** Asked once for each edition of the network. */
function useAnswer<T>(model: PanelModel, question: string): Polled<T> {
  return usePolled(
    `${question} ${model.plan.edition}`,
    () => model.connection.ask<T>(question),
    () => "",
    1000,
  );
}

export function ProofTab({ model }: { model: PanelModel }) {
  const proof = useAnswer<PanelProof>(model, "proof").answer;
  if (!proof) return <p class="muted">Exploring every state…</p>;
  return (
    <>
      <p class={`verdict ${proof.finding}`}>{proof.headline}</p>
      {proof.steps.length > 0 && <Story model={model} steps={proof.steps} />}
      {proof.remarks.map((remark) => (
        <p key={remark} class="notice">
          {remark}
        </p>
      ))}
      <h3>Assumptions</h3>
      <ul class="assumptions muted">
        {proof.assumptions.map((assumption) => (
          <li key={assumption}>{assumption}</li>
        ))}
      </ul>
    </>
  );
}

export function RunTab({ model }: { model: PanelModel }) {
  const steps = useAnswer<PanelStep[] | null>(model, "run").answer;
  return steps ? <Story model={model} steps={steps} /> : null;
}
