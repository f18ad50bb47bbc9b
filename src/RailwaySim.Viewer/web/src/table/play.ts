import type { ClockState, ClockControl } from "../shell/ClockBar";
import { type Connection, pause } from "../shell/connection";
import { Observable } from "../shell/observable";
import type { TableFrame, TableLayout } from "./protocol";
import { Sound } from "./sound";

// In milliseconds.
const frameTime = 16;
const hiddenFrameTime = 500;
const panelTime = 200;

/** What the page knows of the running layout, and what the user has picked. */
export class Play extends Observable implements ClockControl {
  /** The id of a train, and the number of a generator. 0 for none. */
  train = 0;
  generator = 0;
  showsLocks = false;
  showsSmoke = false;
  /** Set while the sound is on. */
  sound?: Sound;
  reply?: { text: string; isRefusal: boolean };

  private constructor(
    readonly connection: Connection,
    public layout: TableLayout,
    public frame: TableFrame,
  ) {
    super();
  }

  get clock(): ClockState {
    return this.frame.clock;
  }

  static async open(connection: Connection): Promise<Play> {
    const play = new Play(
      connection,
      await connection.ask<TableLayout>("layout"),
      await connection.ask<TableFrame>("frame", { train: 0 }),
    );
    void play.follow();
    return play;
  }

  update(changes: Partial<Pick<Play, "train" | "generator" | "showsLocks" | "showsSmoke" | "reply">>): void {
    Object.assign(this, changes);
    this.changed();
  }

  toggleSound(): void {
    this.sound?.close();
    this.sound = this.sound ? undefined : new Sound();
    this.changed();
  }

  command(line: string): void {
    this.connection.ask<string>("command", { line }).then(
      (text) => this.update({ reply: text ? { text, isRefusal: false } : undefined }),
      (error: unknown) => this.update({ reply: { text: (error as Error).message, isRefusal: true } }),
    );
  }

  toggle(): void {
    this.command(this.clock.isPaused ? "resume" : "pause");
  }

  step(): void {
    this.command("step");
  }

  setSpeed(speed: number): void {
    this.command(`speed ${speed}`);
  }

  /** The map takes every frame; the panels are told five times a second. */
  private async follow(): Promise<void> {
    let toldAt = 0;
    for (;;) {
      const frame = await this.connection.ask<TableFrame>("frame", { train: this.train });
      if (frame.isRelaid) {
        this.layout = await this.connection.ask<TableLayout>("layout");
        this.update({ train: 0, generator: 0, reply: undefined });
      }
      this.frame = frame;
      this.sound?.follow(frame);
      if (performance.now() - toldAt >= panelTime) {
        toldAt = performance.now();
        this.changed();
      }
      await pause(document.hidden ? hiddenFrameTime : frameTime);
    }
  }
}
