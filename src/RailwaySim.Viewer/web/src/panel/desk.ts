import { type Connection, pause } from "../shell/connection";
import { Observable } from "../shell/observable";
import type { Picture, Plan, Post, Route } from "./protocol";

interface Now {
  edition: number;
  picture: Picture;
}

/** What the page knows of the panel, and what the signaller has picked on it. */
export class Desk extends Observable {
  /** The entry signal that waits for its exit. */
  entry?: Post;
  block?: string;
  lit?: Route;
  /** A step of a story, shown in place of the live panel. */
  replayed?: Picture;
  reply?: { text: string; isRefusal: boolean };

  private constructor(
    readonly connection: Connection,
    public plan: Plan,
    private live: Picture,
  ) {
    super();
  }

  get picture(): Picture {
    return this.replayed ?? this.live;
  }

  static async open(connection: Connection): Promise<Desk> {
    const desk = new Desk(connection, await connection.ask<Plan>("plan"), (await connection.ask<Now>("picture")).picture);
    void (async () => {
      for (; ; await pause(200)) await desk.refresh();
    })();
    return desk;
  }

  update(changes: Partial<Pick<Desk, "entry" | "block" | "lit" | "replayed" | "reply">>): void {
    Object.assign(this, changes);
    this.changed();
  }

  /** The first press picks the entry, and the second the exit. */
  press(signal: Post): void {
    const { entry } = this;
    this.update({ entry: entry || signal.isTrackEnd ? undefined : signal, reply: undefined });
    if (entry && entry !== signal) void this.command("link", entry.name, signal.name);
  }

  async command(action: string, what = "", to = ""): Promise<void> {
    const reply = await this.connection.ask<string>("command", { do: action, what, to }).then(
      (text) => ({ text, isRefusal: false }),
      (error: unknown) => ({ text: (error as Error).message, isRefusal: true }),
    );
    await this.refresh();
    this.update({ reply, entry: undefined });
  }

  private async refresh(): Promise<void> {
    const { edition, picture } = await this.connection.ask<Now>("picture");
    const isEdited = edition !== this.plan.edition;
    if (isEdited) {
      this.plan = await this.connection.ask<Plan>("plan");
      this.entry = this.lit = this.replayed = undefined;
      if (!this.plan.pieces.some((piece) => piece.name === this.block)) this.block = undefined;
    }
    if (!isEdited && JSON.stringify(picture) === JSON.stringify(this.live)) return;
    this.live = picture;
    this.changed();
  }
}
