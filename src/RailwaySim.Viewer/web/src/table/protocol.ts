// Generated from the records in ModelRailway/Answers, which explain the fields. Do not edit it:
// run ProtocolTests with RAILWAYSIM_WRITE_PROTOCOL=1 to write it afresh.

export interface NextRoute {
  name: string;
  isChosen: boolean;
}

export interface SwitchState {
  route: number;
  isLocked: boolean;
}

export interface TableCar {
  isCab: boolean;
  number: number;
  colour: string;
  isVisible: boolean;
  at: TablePose;
}

export interface TableClock {
  isPaused: boolean;
  isOver: boolean;
  speed: number | null;
}

export interface TableFrame {
  isRelaid: boolean;
  time: number;
  clock: TableClock;
  trains: TableTrain[];
  switches: SwitchState[];
  red: number[];
  generators: TableGenerator[];
  standOff: string | null;
}

export interface TableGenerator {
  isOn: boolean;
  cabs: string;
  cars: string;
  speed: string;
  every: string;
  livery: "gray" | "colorful" | "black";
}

export interface TableLayout {
  title: string;
  fileName: string;
  description: string;
  summary: string;
  text: string;
  warnings: TextFault[];
  pieces: TablePiece[];
  switches: TableSwitch[];
  trees: TablePose[];
  pond: TablePose[];
  cell: number;
}

export interface TablePiece {
  kind: "track" | "crossing" | "buffer" | "generator" | "placeholder" | "bin" | "portal" | "semaphore" | "decoupler" | "speedSign";
  isHidden: boolean;
  speedLimit: number;
  at: TablePose;
  outline: TablePose[];
}

export type TablePose = [x: number, y: number, heading: number];

export interface TableSwitch {
  at: TablePose;
  routes: TablePose[][];
}

export interface TableTrain {
  id: number;
  speed: number;
  desired: number;
  couplingSpeed: number;
  isHeld: boolean;
  state: string;
  cars: TableCar[];
  locks: number[];
  routes: NextRoute[];
}

export interface TextFault {
  line: number | null;
  message: string;
}
