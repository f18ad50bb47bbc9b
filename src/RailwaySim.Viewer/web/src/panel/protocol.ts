// Generated from the records in Interlocking/Answers, which explain the fields. Do not edit it:
// run ProtocolTests with RAILWAYSIM_WRITE_PROTOCOL=1 to write it afresh.

export interface PanelLabel {
  piece: number;
  text: string;
  at: PanelSpot;
}

export interface PanelNow {
  edition: number;
  picture: PanelPicture;
}

export interface PanelPicture {
  routes: string[];
  trains: TrainInSection[];
  reserved: string[];
  lies: PointLie[];
  locked: string[];
  cleared: string[];
}

export interface PanelPiece {
  name: string;
  section: string;
  isPoint: boolean;
  rest: "plus" | "minus";
}

export interface PanelPlan {
  edition: number;
  title: string;
  pieces: PanelPiece[];
  strokes: PanelStroke[];
  labels: PanelLabel[];
  signals: PanelSignal[];
  headings: string[];
  routes: PanelRoute[];
  file: string | null;
  canUndo: boolean;
  hasProof: boolean;
  hasRun: boolean;
}

export interface PanelProof {
  finding: "safe" | "unsafe" | "notProved";
  headline: string;
  remarks: string[];
  assumptions: string[];
  steps: PanelStep[];
}

export interface PanelRoute {
  id: string;
  source: string;
  destination: string;
  cells: string[];
  pieces: RoutePiece[];
}

export interface PanelSignal {
  name: string;
  isTrackEnd: boolean;
  isOpenEnd: boolean;
  at: PanelSpot;
  facesRight: boolean;
  section: string;
}

export interface PanelSpot {
  x: number;
  y: number;
}

export interface PanelStep {
  caption: string;
  picture: PanelPicture;
}

export interface PanelStroke {
  piece: number;
  lie: "plus" | "minus" | null;
  from: PanelSpot;
  to: PanelSpot;
}

export interface PointLie {
  point: string;
  lie: "plus" | "minus";
}

export interface RoutePiece {
  piece: number;
  lie: "plus" | "minus";
}

export interface TrainInSection {
  train: string;
  section: string;
}
