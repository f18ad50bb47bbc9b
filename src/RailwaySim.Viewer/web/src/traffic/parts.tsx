import type { ComponentChildren } from "preact";
import { IconButton } from "../shell/Icon";
import type { Selection, Traffic } from "./traffic";

export interface Props {
  traffic: Traffic;
}

/** The name of a train or a node, which selects it. */
export function Name({ traffic, kind, index }: Props & Selection) {
  return (
    <button type="button" class="link" onClick={() => traffic.select({ kind, index })}>
      {kind === "train" ? traffic.railway.trainName(index) : traffic.railway.nodeName(index)}
    </button>
  );
}

export function Heading({ traffic, children }: Props & { children: ComponentChildren }) {
  return (
    <div class="heading">
      <h2>{children}</h2>
      <IconButton name="close" label="Back to the overview" onClick={() => traffic.select(undefined)} />
    </div>
  );
}

export function Figure({ label, tone, children }: { label: string; tone?: string; children: ComponentChildren }) {
  return (
    <div class="figure">
      <dt>{label}</dt>
      <dd class={tone}>{children}</dd>
    </div>
  );
}

export function Mark({ activity: { colour, path } }: { activity: { colour: string; path: string } }) {
  return (
    <svg class="mark" viewBox="0 0 24 24" aria-hidden="true">
      <path d={path} fill={`var(--${colour})`} fill-rule="evenodd" />
    </svg>
  );
}
