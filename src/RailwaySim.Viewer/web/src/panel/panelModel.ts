import { type Connection, pause } from "../shell/connection";
import { Observable } from "../shell/observable";
import type { PanelNow, PanelPicture, PanelPlan, PanelSignal, PanelRoute } from "./protocol";

const refreshTime = 200;

/** What the page knows of the panel, and what the signaller has picked on it. */
export class PanelModel extends Observable {
  /** The entry signal that waits for its exit. */
  entry?: PanelSignal;
  block?: string;
  lit?: PanelRoute;
  /** A step of a story, shown in place of the live panel. */
  replayed?: PanelPicture;
  reply?: { text: string; isRefusal: boolean };

  private constructor(
    readonly connection: Connection,
    public plan: PanelPlan,
    private live: PanelPicture,
  ) {
    super();
  }

  get picture(): PanelPicture {
    return this.replayed ?? this.live;
  }

  static async open(connection: Connection): Promise<PanelModel> {
    const model = new PanelModel(
      connection,
      await connection.ask<PanelPlan>("plan"),
      (await connection.ask<PanelNow>("picture")).picture,
    );
    void model.follow();
    return model;
  }

  update(changes: Partial<Pick<PanelModel, "entry" | "block" | "lit" | "replayed" | "reply">>): void {
    Object.assign(this, changes);
    this.changed();
  }

  /** The first press picks the entry, and the second the exit. */
  press(signal: PanelSignal): void {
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

  private async follow(): Promise<void> {
    for (;;) {
      await this.refresh();
      await pause(refreshTime);
    }
  }

  private async refresh(): Promise<void> {
    const { edition, picture } = await this.connection.ask<PanelNow>("picture");
    const isEdited = edition !== this.plan.edition;
    if (isEdited) {
      this.plan = await this.connection.ask<PanelPlan>("plan");
      this.entry = undefined;
      this.lit = undefined;
      this.replayed = undefined;
      if (!this.plan.pieces.some((piece) => piece.name === this.block)) this.block = undefined;
    }
    if (!isEdited && JSON.stringify(picture) === JSON.stringify(this.live)) return;
    this.live = picture;
    this.changed();
  }
}
