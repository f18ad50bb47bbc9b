import { useEffect, useReducer } from "preact/hooks";

/** Something that panels show, and that tells them when it has changed. */
export class Observable {
  private readonly listeners = new Set<() => void>();

  listen(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  changed(): void {
    this.listeners.forEach((listener) => listener());
  }
}

export function useChanges(source: Observable): void {
  const [, redraw] = useReducer((count: number, step: number) => count + step, 0);
  useEffect(() => source.listen(() => redraw(1)), [source]);
}
