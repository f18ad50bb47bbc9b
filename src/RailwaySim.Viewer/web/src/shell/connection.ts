import { useEffect, useState } from "preact/hooks";
import { Observable } from "./observable";

interface Question {
  message: string;
  mayRepeat: boolean;
  resolve: (answer: unknown) => void;
  reject: (error: Error) => void;
}

export const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * The socket to the program, which answers questions in order. If it drops, it is opened again and open questions are asked
 * again.
 */
export class Connection extends Observable {
  isOpen = false;
  /** Counts the sockets opened. A new one knows nothing of what the one before was told. */
  generation = 0;
  private waiting: Question[] = [];
  private socket = this.open();

  ask<T>(ask: string, details: object = {}): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const question = {
        message: JSON.stringify({ ask, ...details }),
        mayRepeat: ask !== "command",
        resolve: resolve as (answer: unknown) => void,
        reject,
      };
      if (this.isOpen) this.socket.send(question.message);
      if (this.isOpen || question.mayRepeat) this.waiting.push(question);
      else reject(new Error("The program is not connected."));
    });
  }

  private open(): WebSocket {
    const socket = new WebSocket(new URL("socket", location.href.replace(/^http/, "ws")));
    socket.onopen = () => {
      this.isOpen = true;
      this.generation++;
      this.waiting.forEach((question) => socket.send(question.message));
      this.changed();
    };
    socket.onmessage = (event: MessageEvent<string>) => {
      const reply = JSON.parse(event.data) as { answer?: unknown; error?: string };
      const question = this.waiting.shift();
      if (reply.error === undefined) question?.resolve(reply.answer);
      else question?.reject(new Error(reply.error));
    };
    socket.onclose = () => {
      // A command may have been carried out already, so it is never sent twice.
      this.waiting
        .filter((question) => !question.mayRepeat)
        .forEach((question) => question.reject(new Error("The connection was lost.")));
      this.waiting = this.waiting.filter((question) => question.mayRepeat);
      this.isOpen = false;
      this.changed();
      setTimeout(() => (this.socket = this.open()), 1000);
    };
    return socket;
  }
}

export interface Polled<T> {
  answer?: T;
  error?: string;
}

/**
 * Asks about a subject while a panel shows it: at once, and again whenever `version` has moved on, but no more often than
 * `every` ms.
 */
export function usePolled<T>(subject: string, ask: () => Promise<T>, version: () => string, every: number): Polled<T> {
  const [state, setState] = useState<Polled<T> & { subject?: string }>({});
  useEffect(() => {
    const shown = new AbortController();
    const show = (result: Polled<T>) => {
      if (!shown.signal.aborted) setState({ ...result, subject });
    };
    void (async () => {
      let seen: string | undefined;
      while (!shown.signal.aborted) {
        if (seen !== version()) {
          seen = version();
          await ask().then(
            (answer) => show({ answer }),
            (error: unknown) => show({ error: (error as Error).message }),
          );
        }
        await pause(every);
      }
    })();
    return () => shown.abort();
  }, [subject]);
  return state.subject === subject ? state : {};
}
