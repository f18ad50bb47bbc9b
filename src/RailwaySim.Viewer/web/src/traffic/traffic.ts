import type { ClockState, ClockControl } from "../shell/ClockBar";
import { type Connection, pause, type Polled, usePolled } from "../shell/connection";
import { at } from "../shell/format";
import { Observable } from "../shell/observable";
import { HeldTrack } from "./plan/heldTrack";
import type { EventInfo, Frame, NetworkMap, TrainDetails } from "./protocol";
import { type Kind, Railway, type Route } from "./railway";

export interface Selection {
  kind: Kind;
  index: number;
}

export interface Train {
  index: number;
  route: Route;
  activity: number;
  /** On a plan, the track that it holds. Its positions are then along its own path. */
  track?: HeldTrack;
  /** Metres along its route: where it is drawn, and the two ends of the glide that it is in. */
  shown: number;
  from: number;
  to: number;
  /** Metres a simulated second, lately. */
  speed: number;
}

const frameEvery = 100;
/** A glide lasts a little longer than the wait for the next frame, so that a late frame does not make the trains stop. */
const glideReserve = 1.15;
const longestGlide = 60_000;
/** The past of a run at full speed is played at this one. */
const fastestPlayback = 1000;

/**
 * The page's picture of the run, and what the user has chosen in it. It asks for a frame only when it has taken the one
 * before.
 */
export class Traffic extends Observable implements ClockControl {
  trains = new Map<number, Train>();
  events: EventInfo[] = [];
  selection?: Selection;
  /** Of the selected train, once its panel has asked. */
  details?: TrainDetails;
  isFollowing = false;
  /** The moment looked at, or undefined for the present. */
  lookingAt?: number;
  /** While the past is playing, when `lookingAt` was last moved on, by the page's clock. */
  private playedAt?: number;
  private readonly routes = new Map<number, Route>();
  private readonly knownEvents = new Map<number, EventInfo>();
  private glide = { start: 0, length: 1 };
  private generation: number;

  private constructor(
    readonly connection: Connection,
    public railway: Railway,
    public frame: Frame,
  ) {
    super();
    this.generation = connection.generation;
  }

  static async open(connection: Connection): Promise<Traffic> {
    const railway = new Railway(await connection.ask<NetworkMap>("layout"));
    const traffic = new Traffic(connection, railway, await connection.ask<Frame>("frame"));
    void traffic.keepUp();
    return traffic;
  }

  select(selection?: Selection): void {
    if (selection?.kind !== "train" || selection.index !== this.details?.index) this.details = undefined;
    this.selection = selection;
    this.isFollowing = false;
    this.changed();
  }

  follow(isFollowing: boolean): void {
    this.isFollowing = isFollowing;
    this.changed();
  }

  lookAt(time?: number): void {
    this.lookingAt = time;
    this.playedAt = undefined;
    this.changed();
  }

  /** The clock of what is shown: the run's, or the page's own while it looks back. */
  get clock(): ClockState {
    return this.lookingAt === undefined
      ? this.frame
      : { isPaused: this.playedAt === undefined, isOver: false, speed: this.frame.speed ?? fastestPlayback };
  }

  toggle(): void {
    if (this.lookingAt === undefined) this.steer(this.frame.isPaused ? "resume" : "pause");
    else this.playedAt = this.playedAt === undefined ? performance.now() : undefined;
    this.changed();
  }

  step(): void {
    if (this.lookingAt === undefined) {
      this.steer("step 1");
      return;
    }
    // The tick shown is the first at or after the moment looked at, give or take rounding.
    const { timestep } = this.railway.layout;
    const next = (Math.ceil(this.lookingAt / timestep - 1e-4) + 1) * timestep;
    this.lookAt(next < this.frame.now ? next : undefined);
  }

  setSpeed(speed: number): void {
    this.steer(`speed ${speed}`);
  }

  command(text: string): Promise<string> {
    return this.connection.ask<string>("command", { text });
  }

  /** Moves the trains smoothly from one frame to the next, and says whether any moved. */
  glideTo(now: number): boolean {
    const share = Math.min(1, Math.max(0, (now - this.glide.start) / this.glide.length));
    let hasMoved = false;
    for (const train of this.trains.values()) {
      const shown = train.from + share * (train.to - train.from);
      hasMoved ||= shown !== train.shown;
      train.shown = shown;
    }
    return hasMoved;
  }

  private steer(command: string): void {
    this.command(command).catch(() => undefined);
  }

  private playOn(): void {
    if (this.lookingAt === undefined || this.playedAt === undefined) return;
    const now = performance.now();
    this.lookingAt += ((now - this.playedAt) / 1000) * (this.frame.speed ?? fastestPlayback);
    this.playedAt = now;
    if (this.lookingAt >= this.frame.now) this.lookAt(undefined);
  }

  private async keepUp(): Promise<never> {
    let frame = this.frame;
    for (;;) {
      if (frame.edition === this.railway.layout.edition && this.generation === this.connection.generation) {
        if (this.isNew(frame)) this.take(frame);
        await pause(this.clock.isPaused || this.clock.isOver ? 1.5 * frameEvery : frameEvery);
      } else {
        await this.reloadLayout();
      }
      this.playOn();
      frame = await this.connection.ask<Frame>("frame", { at: this.lookingAt });
    }
  }

  /** The frame with which the page opens has not been taken yet. The full comparison is slow, so it comes last. */
  private isNew(frame: Frame): boolean {
    return (
      frame === this.frame ||
      frame.time !== this.frame.time ||
      frame.newRoutes.length + frame.newEvents.length > 0 ||
      JSON.stringify(frame) !== JSON.stringify(this.frame)
    );
  }

  /** After a change to the railway, or a new connection, everything is told afresh. */
  private async reloadLayout(): Promise<void> {
    const layout = await this.connection.ask<NetworkMap>("layout");
    // A plan and a network have different painters.
    if ((layout.plan === null) !== (this.railway.layout.plan === null)) location.reload();
    this.railway = new Railway(layout, this.railway);
    this.generation = this.connection.generation;
    this.trains = new Map();
    this.events = [];
    this.details = undefined;
    if (this.selection && this.selection.index >= this.railway.namesOf(this.selection.kind).length) this.select(undefined);
  }

  private take(frame: Frame): void {
    frame.newRoutes.forEach((route) => this.routes.set(route.train, this.railway.route(route)));
    frame.newEvents.forEach((event) => this.knownEvents.set(event.index, event));
    const elapsed = frame.time - this.frame.time;
    const before = this.trains;
    // At low speeds a tick lasts many frames, and the glide is stretched over it.
    const isPlaying =
      (this.lookingAt === undefined ? !frame.isPaused : this.playedAt !== undefined) && frame.speed !== null && elapsed > 0;
    this.glide = {
      start: performance.now(),
      length: glideReserve * Math.min(longestGlide, Math.max(frameEvery, isPlaying ? (1000 * elapsed) / (frame.speed ?? 1) : 0)),
    };
    this.trains = new Map();
    const { plan } = this.railway;
    const onPlan = new Map(frame.plan?.trains.map((train) => [train.train, train]));
    for (let field = 0; field < frame.trains.length; field += 3) {
      const index = at(frame.trains, field);
      const activity = at(frame.trains, field + 2);
      const route = this.routes.get(index);
      const last = before.get(index);
      const held = onPlan.get(index);
      const track = plan && held && new HeldTrack(plan, held, last);
      const to = held?.head ?? at(frame.trains, field + 1);
      const from = last && track?.continues !== false ? last.shown : to;
      const speed = last && elapsed !== 0 ? (to - last.to) / elapsed : (last?.speed ?? 0);
      if (route) this.trains.set(index, { index, route, activity, track, to, speed, from, shown: from });
    }
    this.events = frame.events.flatMap((index) => this.knownEvents.get(index) ?? []);
    this.frame = frame;
    this.changed();
  }
}

/** The answer to a question about the moment that is shown, kept up to date while a panel shows it. */
export function useAnswer<T>(traffic: Traffic, ask: string, details: object, every = 400): Polled<T> {
  const version = () =>
    [
      traffic.frame.time,
      traffic.frame.edition,
      traffic.frame.isOver,
      traffic.frame.refusals,
      traffic.frame.stalled.length,
    ].join();
  return usePolled(
    ask + JSON.stringify(details),
    () => traffic.connection.ask<T>(ask, { ...details, at: traffic.lookingAt }),
    version,
    every,
  );
}
