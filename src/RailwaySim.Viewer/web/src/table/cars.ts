import type { Graphics } from "pixi.js";
import { theme } from "../shell/theme";
import { colours, type Corners, mirrored, outline, type Spot } from "./marks";
import type { TableCar, TablePose } from "./protocol";
import { beside } from "./scenery";

// Cabs and cars as they are seen from above, in inches. A car's look is drawn over its colour, and leaves most of that in view.

type Look = (pen: Graphics, at: TablePose) => void;

const shade = { color: "#000", alpha: 0.45 };
const light = { color: "#fff", alpha: 0.45 };

// prettier-ignore
const shapes = {
  // A rounded rear, and a nose that tapers to 35 % of the width.
  cab: mirrored([[-2, 0.6], [-1.85, 0.9], [-1.5, 1], [0.9, 1], [2, 0.35]]),
  car: mirrored([[-1.5, 0.7], [-1.4, 0.92], [-1.2, 1], [1.2, 1], [1.4, 0.92], [1.5, 0.7]]),
  tank: mirrored([[-1.4, 0.2], [-1.25, 0.55], [-0.9, 0.75], [0.9, 0.75], [1.25, 0.55], [1.4, 0.2]]),
};

/** How far ahead of a cab's middle its chimney stands. */
export const chimney = 1.1;

function box(back: number, front: number, left: number, right: number): Corners {
  return [
    [back, left],
    [front, left],
    [front, right],
    [back, right],
  ];
}

const boxCar: Look = (pen, at) => {
  for (const rib of [-0.9, -0.3, 0.3, 0.9]) outline(pen, at, box(rib - 0.05, rib + 0.05, -0.9, 0.9)).fill(shade);
  outline(pen, at, box(-1.4, 1.4, -0.16, 0.16)).fill(light);
};

const tankCar: Look = (pen, at) => {
  outline(pen, at, shapes.tank).stroke({ ...light, width: 0.14 });
  pen.circle(at[0], at[1], 0.4).fill(light).stroke({ width: 0.08, color: colours.edge });
};

const hopperCar: Look = (pen, at) => {
  for (const bay of [box(-1.2, -0.12, -0.65, 0.65), box(0.12, 1.2, -0.65, 0.65)]) {
    outline(pen, at, bay)
      .fill(shade)
      .stroke({ ...light, width: 0.08 });
  }
};

const timberCar: Look = (pen, at) => {
  for (const log of [-0.45, 0, 0.45]) {
    outline(pen, at, box(-1.15, 1.15, log - 0.2, log + 0.2))
      .fill("#b98a52")
      .stroke({ width: 0.06, color: "#4a3116" });
  }
};

const looks = [boxCar, tankCar, hopperCar, timberCar];

/** A car's number and colour never change, so it keeps its look however it is shunted, saved or replayed. */
function lookOf({ number, colour }: TableCar): Look {
  return looks[(number + parseInt(colour.slice(1), 16)) % looks.length] ?? boxCar;
}

const cab: Look = (pen, at) => {
  outline(pen, at, box(-1.5, -0.2, -0.65, 0.65)).fill("#8a4a00");
  pen.circle(...beside(at, 0, chimney), 0.25).fill(colours.edge);
};

/** Returns where the car is clicked. */
export function drawCar(pen: Graphics, car: TableCar, isPicked: boolean, size: number): Spot {
  const { at, colour, isCab } = car;
  const edge = colour === "#000000" ? "#999" : colours.edge;
  outline(pen, at, isCab ? shapes.cab : shapes.car)
    .fill(colour)
    .stroke(isPicked ? { width: 0.35 * size, color: theme.colour("accent") } : { width: 0.14, color: edge });
  const drawLook = isCab ? cab : lookOf(car);
  drawLook(pen, at);
  return [at[0], at[1]];
}
