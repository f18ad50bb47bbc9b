import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Props } from "../parts";

export type Values = (name: string) => string;

const numberRules = {
  positive: { wanted: "a number above 0", holds: (value: number) => value > 0 },
  notNegative: { wanted: "a number, 0 or more", holds: (value: number) => value >= 0 },
  share: { wanted: "a number from 0 to 1", holds: (value: number) => value >= 0 && value <= 1 },
};
type NumberRule = keyof typeof numberRules;

const numberIn = (text: string) => (/^(\d+[.,]?\d*|[.,]\d+)$/.test(text.trim()) ? Number(text.replace(",", ".")) : NaN);

/** The program would refuse these too, but in the words of a command that the user has not seen. */
function faultIn(form: HTMLFormElement): string | undefined {
  for (const input of form.querySelectorAll<HTMLInputElement>("[data-rule]")) {
    const { wanted, holds } = numberRules[input.dataset.rule as NumberRule];
    if (!holds(numberIn(input.value))) return `“${input.labels?.[0]?.textContent ?? ""}” must be ${wanted}.`;
  }
  return undefined;
}

interface CommandProps extends Props {
  title: string;
  isConsole?: boolean;
  command: (value: Values) => string;
  children: ComponentChildren;
}

/** A form that makes one of the console's commands, and shows the answer. */
export function Command({ traffic, title, command, isConsole, children }: CommandProps) {
  const [answer, setAnswer] = useState({ text: "", isError: false });
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const mistake = faultIn(form);
    if (mistake) {
      setAnswer({ text: mistake, isError: true });
      return;
    }
    const value = (name: string) => {
      const input = form.elements.namedItem(name) as HTMLInputElement;
      return input.dataset.rule ? String(numberIn(input.value)) : input.value.trim();
    };
    traffic.command(command(value)).then(
      (text) => setAnswer({ text, isError: false }),
      (fault: unknown) => setAnswer({ text: (fault as Error).message, isError: true }),
    );
  };
  return (
    <form class="command" aria-label={title} onSubmit={submit}>
      <h3>{title}</h3>
      {children}
      <button class="primary" disabled={!isConsole && (traffic.frame.isOver || traffic.frame.isReplay)}>
        {title}
      </button>
      <p role="status" class={answer.isError ? "error" : answer.text.includes("\n") ? "table" : "muted"}>
        {answer.text}
      </p>
    </form>
  );
}

interface EntryProps {
  label: string;
  name: string;
  value?: string | number;
  list?: string;
  rule?: NumberRule;
  isWide?: boolean;
}

export function Entry({ label, name, value = "", list, rule, isWide }: EntryProps) {
  return (
    <label class={isWide ? "wide" : ""}>
      {label}
      <input key={value} name={name} defaultValue={String(value)} list={list} data-rule={rule} required autocomplete="off" />
    </label>
  );
}
