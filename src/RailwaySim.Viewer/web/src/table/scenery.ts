import { Graphics } from "pixi.js";
import { theme } from "../shell/theme";
import type { TableLayout, TablePose } from "./protocol";

const halfGauge = 0.55;
const sleeperSpacing = 0.9;
const mostSleepers = 30_000;
const leaves = ["#2f6b3a", "#3a7d44", "#4b8f4a"];

/** A spot beside and ahead of a pose. */
export const beside = ([x, y, heading]: TablePose, right: number, ahead = 0): [number, number] => [
  x + ahead * Math.cos(heading) - right * Math.sin(heading),
  y + ahead * Math.sin(heading) + right * Math.cos(heading),
];

export function trace(pen: Graphics, outline: TablePose[], offset = 0): Graphics {
  outline.forEach((pose, index) => (index ? pen.lineTo(...beside(pose, offset)) : pen.moveTo(...beside(pose, offset))));
  return pen;
}

function sleepersOf(outline: TablePose[]): TablePose[] {
  return outline.slice(1).flatMap(([x, y], index) => {
    const [fromX, fromY] = outline[index] ?? [x, y];
    const count = Math.min(2000, Math.max(1, Math.round(Math.hypot(x - fromX, y - fromY) / sleeperSpacing)));
    return Array.from({ length: count }, (_, step): TablePose => [
      fromX + ((x - fromX) * (step + 0.5)) / count,
      fromY + ((y - fromY) * (step + 0.5)) / count,
      Math.atan2(y - fromY, x - fromX),
    ]);
  });
}

/** All that never moves, in inches: pond, track and trees. */
export function drawScenery({ pieces, pond, trees, cell }: TableLayout): Graphics {
  const pen = new Graphics();
  const lines = pieces.filter(({ kind }) => kind === "track" || kind === "crossing" || kind === "buffer");
  const open = lines.filter((piece) => !piece.isHidden).map((piece) => piece.outline);
  for (const [radius, colour] of [
    [0.95, "shore"],
    [0.8, "water"],
  ] as const)
    pond.forEach(([x, y]) => pen.circle(x, y, radius * cell).fill(theme.colour(colour)));
  for (const [width, colour] of [
    [8, "slope"],
    [4.5, "hill"],
  ] as const) {
    lines
      .filter((piece) => piece.isHidden)
      .forEach((piece) => trace(pen, piece.outline).stroke({ width, color: theme.colour(colour) }));
  }
  open.forEach((outline) => trace(pen, outline).stroke({ width: 2.7, color: theme.colour("ballast") }));
  open
    .flatMap(sleepersOf)
    .slice(0, mostSleepers)
    .forEach((pose) => pen.moveTo(...beside(pose, -0.95)).lineTo(...beside(pose, 0.95)));
  pen.stroke({ width: 0.38, color: theme.colour("sleeper") });
  for (const side of [-halfGauge, halfGauge])
    open.forEach((outline) => trace(pen, outline, side).stroke({ width: 0.2, color: theme.colour("rail") }));
  for (const { kind, at, outline } of pieces) {
    const end = outline.at(-1) ?? at;
    const box = (from: number, to: number, half: number) =>
      pen.poly([...beside(end, -half, from), ...beside(end, half, from), ...beside(end, half, to), ...beside(end, -half, to)]);
    if (kind === "buffer") box(-0.4, 0.4, 1.4).fill("#c92a2a");
    if (kind === "portal") box(-0.6, 0.6, 4.2).fill("#6b6459");
  }
  trees.forEach(([x, y], index) => {
    const radius = 1.5 + ((index * 7) % 5) / 4;
    pen
      .circle(x + 0.4, y + 0.5, radius)
      .fill({ color: "#000", alpha: 0.18 })
      .circle(x, y, radius)
      .fill(leaves[index % leaves.length]);
  });
  return pen;
}
