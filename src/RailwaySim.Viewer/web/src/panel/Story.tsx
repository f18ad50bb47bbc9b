import { useEffect, useRef, useState } from "preact/hooks";
import { type Polled, usePolled } from "../shell/connection";
import type { Desk } from "./desk";
import type { Frame, Proof } from "./protocol";

/** Plays frames on the panel, step by step or by itself. */
function Story({ desk, frames }: { desk: Desk; frames: Frame[] }) {
  const [step, setStep] = useState(0);
  const [isPlaying, setPlaying] = useState(false);
  const current = useRef<HTMLLIElement>(null);
  const isLast = step === frames.length - 1;
  useEffect(() => () => desk.update({ replayed: undefined }), [desk]);
  useEffect(() => {
    desk.update({ replayed: frames[step]?.picture, entry: undefined, reply: undefined });
    current.current?.scrollIntoView({ block: "nearest" });
    if (isLast) setPlaying(false);
    const timer = isPlaying && !isLast ? setTimeout(() => setStep(step + 1), 900) : undefined;
    return () => clearTimeout(timer);
  }, [frames, step, isPlaying]);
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
        {frames.map(({ caption }, index) => (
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
function useAnswer<T>(desk: Desk, question: string): Polled<T> {
  return usePolled(
    `${question} ${desk.plan.edition}`,
    () => desk.connection.ask<T>(question),
    () => "",
    1000,
  );
}

export function ProofTab({ desk }: { desk: Desk }) {
  const proof = useAnswer<Proof>(desk, "proof").answer;
  if (!proof) return <p class="muted">Exploring every state…</p>;
  return (
    <>
      <p class={`verdict ${proof.finding}`}>{proof.headline}</p>
      {proof.frames.length > 0 && <Story desk={desk} frames={proof.frames} />}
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

export function RunTab({ desk }: { desk: Desk }) {
  const frames = useAnswer<Frame[] | null>(desk, "run").answer;
  return frames ? <Story desk={desk} frames={frames} /> : null;
}
