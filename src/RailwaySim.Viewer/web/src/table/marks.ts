import type { Graphics } from "pixi.js";
import { distanceToSegment } from "../shell/canvas/camera";
import type { TableLayout, TablePose } from "./protocol";
import { beside, trace } from "./scenery";

// The things on the table that can be worked. Each is drawn in inches, with `size` as the unit of a mark, and returns
// where it is clicked.

export type Spot = [x: number, y: number];
/** Right is 1. */
export type Side = 1 | -1;
export type Corners = readonly (readonly [ahead: number, right: number])[];

export const colours = {
  edge: "#111",
  clear: "#3ddc84",
  stop: "#ff3b30",
  free: "#eaf4ff",
  locked: "#ffb547",
  decoupler: "#ff9f1c",
};

/** Both sides of a shape, from the corners of its right one. */
export const mirrored = (side: Corners): Corners => [
  ...side,
  ...side.map(([ahead, right]) => [ahead, -right] as const).reverse(),
];

// prettier-ignore
const shapes = {
  bin: mirrored([[-1, 2.2], [5, 2.2]]),
  generator: mirrored([[-5, 2.2], [1, 2.2]]),
};

export function outline(pen: Graphics, at: TablePose, corners: Corners): Graphics {
  return pen.poly(corners.flatMap(([ahead, right]) => beside(at, right, ahead)));
}

/** Where a post stands: on its usual side of the track, unless another track runs there and the far side is clear. */
export function freeSide({ pieces }: TableLayout, at: TablePose, usual: Side): Side {
  const isTaken = (side: Side) => {
    const [x, y] = beside(at, 3.5 * side);
    const isNear = (from: TablePose, to = from) =>
      distanceToSegment({ x, y }, { x: from[0], y: from[1] }, { x: to[0], y: to[1] }) < 2;
    return pieces.some((piece) => piece.outline.some((from, index) => isNear(from, piece.outline[index + 1])));
  };
  const far = usual === 1 ? -1 : 1;
  return isTaken(usual) && !isTaken(far) ? far : usual;
}

/** A diamond, so that it is not taken for a semaphore, with a line along the route that is set. */
export function drawSwitch(pen: Graphics, at: TablePose, route: TablePose[], isLocked: boolean, size: number): Spot {
  const colour = isLocked ? colours.locked : colours.free;
  const reach = 1.3 * size;
  trace(pen, route).stroke({ width: 0.6 * size, color: colour, cap: "round" });
  outline(pen, at, [
    [reach, 0],
    [0, reach],
    [-reach, 0],
    [0, -reach],
  ])
    .fill(colour)
    .stroke({ width: 0.25 * size, color: colours.edge });
  return [at[0], at[1]];
}

export function drawSemaphore(pen: Graphics, at: TablePose, side: Side, isRed: boolean, size: number): Spot {
  const lamp = beside(at, side * (1.6 + 1.3 * size));
  pen
    .moveTo(at[0], at[1])
    .lineTo(...lamp)
    .stroke({ width: 0.25, color: "#222" });
  pen
    .circle(...lamp, 1.2 * size)
    .fill(isRed ? colours.stop : colours.clear)
    .stroke({ width: 0.35 * size, color: colours.edge });
  return lamp;
}

/** Two triangles that point at the track, and a bar across it that says which track. */
export function drawDecoupler(pen: Graphics, at: TablePose, isWorking: boolean, size: number): Spot[] {
  const colour = isWorking ? colours.stop : colours.decoupler;
  pen
    .moveTo(...beside(at, -1.2))
    .lineTo(...beside(at, 1.2))
    .stroke({ width: 0.3, color: colour });
  return [-1, 1].map((side) => {
    const base = side * (1.1 + 1.3 * size);
    outline(pen, at, [
      [0, side * 1.1],
      [-0.8 * size, base],
      [0.8 * size, base],
    ])
      .fill(colour)
      .stroke({ width: 0.1, color: colours.edge });
    return beside(at, side * (1.1 + 0.8 * size));
  });
}

export function drawSpeedSign(pen: Graphics, at: TablePose, side: Side, size: number): void {
  pen
    .circle(...beside(at, side * (1.6 + 1.3 * size)), 1.2 * size)
    .fill("#fff")
    .stroke({ width: 0.4 * size, color: "#d7191c" });
}

export function drawShed(pen: Graphics, at: TablePose, kind: "bin" | "generator"): Spot {
  outline(pen, at, shapes[kind])
    .fill(kind === "bin" ? "#8f3b32" : "#2b6cb0")
    .stroke({ width: 0.3, color: colours.edge });
  return beside(at, 0, kind === "bin" ? 2 : -2);
}
