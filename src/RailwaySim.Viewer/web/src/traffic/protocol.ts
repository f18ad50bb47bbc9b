// What the program answers. Trains, nodes and rails are named by index; times are seconds from the first midnight.
import type { ClockState } from "../shell/ClockBar";

export interface NodeInfo {
  name: string;
  isJunction: boolean;
  isRetired: boolean;
  /** How many trains start or end here. */
  ends: number;
  x: number | null;
  y: number | null;
}

export interface RailInfo {
  a: number;
  b: number;
  km: number;
  limit: number;
  tracks: number;
  isRetired: boolean;
}

export interface Layout {
  title: string;
  edition: number;
  isGeographic: boolean;
  nodes: NodeInfo[];
  rails: RailInfo[];
  trains: string[];
  start: number;
  timestep: number;
  end: number;
}

export interface RouteInfo {
  origin: number;
  rails: number[];
}

export interface EventInfo {
  index: number;
  kind: "stationDelay" | "trackMaintenance" | "signalFailure" | "weather";
  title: string;
  detail: string;
  node: number | null;
  rails: number[];
  /** Of the rails' limits; 0 closes them. */
  speedFactor: number | null;
  radiusKm: number | null;
}

export interface Frame extends ClockState {
  time: number;
  now: number;
  edition: number;
  isReplay: boolean;
  /** How many reloads have been refused, and the last one unless a reload has been taken since. */
  refusals: number;
  refusal: string | null;
  arrived: number;
  /** Three numbers for each train under way or stalled: its index, metres along its route, and its activity. */
  trains: number[];
  stalled: { train: number; reason: string }[];
  events: number[];
  newRoutes: (RouteInfo & { train: number })[];
  newEvents: EventInfo[];
}

export interface TrainDetails extends RouteInfo {
  index: number;
  name: string;
  place: string;
  state: string;
  waitsFor: string;
  whyStalled: string | null;
  blocker: number | null;
  kmh: number;
  departure: number;
  arrival: number | null;
  delay: number | null;
  isFinished: boolean;
  /** When it reached each node of its route. */
  passed: (number | null)[];
  /** From and to, in metres along its route. */
  reserved: [number, number] | null;
  holds: string[];
  struck: string[];
  chart: [number[], number[]];
}

export interface Visit {
  train: number;
  towards: string;
  from: number;
  to: number | null;
}

export interface PlaceDetails {
  summary: string;
  count: number;
  share: number;
  present: Visit[];
  latest: Visit[];
  hours: [hour: number, trains: number][];
}

/** Points are seconds and kilometres in turn. */
export interface Diagram {
  nodes: number[];
  km: number[];
  paths: { train: number; points: number[] }[];
  stands: { isWait: boolean; reason: string; points: number[] }[];
  events: { title: string; points: [number, number, number, number] }[];
}

export interface LogEntry {
  time: number;
  kind: string;
  train: number | null;
  text: string;
}
