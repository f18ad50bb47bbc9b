import type { Point } from "../shell/canvas/camera";

export type Lie = "plus" | "minus";

export interface Piece {
  name: string;
  section: string;
  isPoint: boolean;
  rest: Lie;
}

export interface Post {
  name: string;
  isTrackEnd: boolean;
  isOpenEnd: boolean;
  at: Point;
  facesRight: boolean;
  section: string;
}

export interface Route {
  cells: [id: string, source: string, destination: string, ...rest: string[]];
  pieces: [piece: number, lie: Lie][];
}

export interface Plan {
  /** Counts the edits. */
  edition: number;
  title: string;
  pieces: Piece[];
  strokes: { piece: number; lie: Lie | null; from: Point; to: Point }[];
  labels: { piece: number; text: string; at: Point }[];
  signals: Post[];
  headings: string[];
  routes: Route[];
  /** The network as a block-and-point file, if it is one. */
  file: string | null;
  canUndo: boolean;
  hasProof: boolean;
  hasRun: boolean;
}

export interface Picture {
  routes: string[];
  trains: [section: string, train: string][];
  reserved: string[];
  lies: [point: string, lie: Lie][];
  locked: string[];
  cleared: string[];
}

export interface Frame {
  caption: string;
  picture: Picture;
}

export interface Proof {
  finding: "safe" | "unsafe" | "notProved";
  headline: string;
  remarks: string[];
  assumptions: string[];
  frames: Frame[];
}
