// Generated from the records in Traffic/Answers, which explain the fields. Do not edit it:
// run ProtocolTests with RAILWAYSIM_WRITE_PROTOCOL=1 to write it afresh.

export interface Diagram {
  nodes: number[];
  km: number[];
  paths: DiagramPath[];
  stands: DiagramStand[];
  events: DiagramEvent[];
  blocks: DiagramEvent[];
  conflicts: DiagramEvent[];
}

export interface DiagramEvent {
  title: string;
  points: number[];
}

export interface DiagramPath {
  train: number;
  points: number[];
}

export interface DiagramStand {
  isWait: boolean;
  reason: string;
  points: number[];
}

export interface EventInfo {
  index: number;
  kind: "stationDelay" | "trackMaintenance" | "signalFailure" | "weather";
  title: string;
  detail: string;
  node: number | null;
  rails: number[];
  pieces: number[];
  speedFactor: number | null;
  radiusKm: number | null;
}

export interface Frame {
  time: number;
  now: number;
  edition: number;
  isPaused: boolean;
  speed: number | null;
  isOver: boolean;
  isReplay: boolean;
  refusals: number;
  refusal: string | null;
  arrived: number;
  trains: number[];
  stalled: StalledTrain[];
  events: number[];
  newRoutes: NewRoute[];
  newEvents: EventInfo[];
  plan: PlanFrame | null;
}

export interface HourCount {
  hour: number;
  trains: number;
}

export interface LogEntry {
  time: number;
  kind: string;
  train: number | null;
  text: string;
}

export interface NetworkMap {
  title: string;
  edition: number;
  isGeographic: boolean;
  nodes: NodeInfo[];
  rails: RailInfo[];
  trains: string[];
  start: number;
  timestep: number;
  end: number;
  plan: PlanInfo | null;
}

export interface NewRoute {
  train: number;
  origin: number;
  rails: number[];
}

export interface NodeInfo {
  name: string;
  isJunction: boolean;
  isRetired: boolean;
  ends: number;
  x: number | null;
  y: number | null;
}

export interface PieceInfo {
  name: string;
  metres: number;
  isCrossing: boolean;
  line: number[];
}

export interface PlaceDetails {
  summary: string;
  count: number;
  share: number;
  present: PlaceVisit[];
  latest: PlaceVisit[];
  hours: HourCount[];
  state: string | null;
}

export interface PlaceVisit {
  train: number;
  towards: string;
  from: number;
  to: number | null;
}

export interface PlanFrame {
  trains: TrainOnPlan[];
  clearSignals: number[];
  cautionSignals: number[];
  preliminarySignals: number[];
  branchingSwitches: number[];
}

export interface PlanInfo {
  isSchematic: boolean;
  creditsOpenStreetMap: boolean;
  showsCaution: boolean;
  pieces: PieceInfo[];
  switches: SwitchInfo[];
  signals: SignalInfo[];
  platforms: PlatformInfo[];
  rails: number[][];
}

export interface PlatformInfo {
  node: number;
  id: string;
  line: number[];
}

export interface RailInfo {
  a: number;
  b: number;
  km: number;
  limit: number;
  tracks: number;
  isRetired: boolean;
}

export interface ReservedStretch {
  from: number;
  to: number;
}

export interface SignalInfo {
  name: string;
  isBufferStop: boolean;
  line: number[];
}

export interface SpeedSeries {
  seconds: number[];
  kmh: number[];
}

export interface StalledTrain {
  train: number;
  reason: string;
}

export interface SwitchInfo {
  name: string;
  straight: number[];
  branch: number[];
}

export interface TrainDelay {
  train: number;
  seconds: number;
}

export interface TrainDetails {
  index: number;
  name: string;
  place: string;
  state: string;
  waitsFor: string;
  holdsForConnection: boolean;
  whyStalled: string | null;
  blocker: number | null;
  kmh: number;
  departure: number;
  arrival: number | null;
  isEarliest: boolean;
  delay: number | null;
  isFinished: boolean;
  origin: number;
  rails: number[];
  pieces: number[];
  passed: (number | null)[];
  reserved: ReservedStretch | null;
  holds: string[];
  struck: string[];
  chart: SpeedSeries;
}

export interface TrainOnPlan {
  train: number;
  head: number;
  length: number;
  nextReversal: number | null;
  held: number[];
}
