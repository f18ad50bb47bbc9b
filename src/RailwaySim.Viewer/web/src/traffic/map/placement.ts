import { Descent } from "webcola/dist/src/descent";
import { Calculator } from "webcola/dist/src/shortestpaths";
import { boundsOf, type Point } from "../../shell/canvas/camera";
import { at } from "../../shell/format";
import type { NetworkMap, RailInfo } from "../protocol";

const kmADegree = 111.2;
// Stress needs the distance between every two nodes. Larger networks keep the first guess.
const mostForStress = 700;
// A network of up to so many nodes is laid out from several starts, and one of up to so many gets the longer descent.
const mostForSeveralStarts = 60;
const starts = 12;
const mostForLongDescent = 200;
const longDescent = 400;
const shortDescent = 30;
// How often the nodes without coordinates are moved to the middle of their neighbours.
const smoothingRounds = 60;

/** Where each node is drawn, in kilometres with north up. The same network always gets the same picture. */
export function place(layout: NetworkMap): Point[] {
  const latitudes = layout.nodes.flatMap((node) => node.y ?? []);
  const narrowing = layout.isGeographic
    ? Math.cos((Math.PI / 180) * (latitudes.reduce((sum, y) => sum + y, 0) / latitudes.length))
    : 1;
  const unit = layout.isGeographic ? kmADegree : 1;
  const given = layout.nodes.map(({ x, y }) =>
    x === null || y === null ? undefined : { x: x * unit * narrowing, y: -y * unit },
  );
  const rails = layout.rails.filter((rail) => !rail.isRetired);
  return given.filter(Boolean).length >= Math.max(2, given.length / 2) ? fillIn(given, rails) : byStress(given.length, rails);
}

/** A node without coordinates goes between its neighbours or, with only one, a rail's length from it. */
function fillIn(given: (Point | undefined)[], rails: RailInfo[]): Point[] {
  const points = [...given];
  const links = given.map(() => [] as { other: number; km: number }[]);
  for (const { a, b, km } of rails) {
    at(links, a).push({ other: b, km });
    at(links, b).push({ other: a, km });
  }
  const loose = [...given.keys()].filter((node) => !given[node]);
  for (let round = 0; round < smoothingRounds; round++) {
    for (const node of loose) {
      const anchors = at(links, node).flatMap(({ other, km }) =>
        [points[other]].filter((point) => point !== undefined).map((point) => ({ ...point, km })),
      );
      const weight = anchors.reduce((sum, { km }) => sum + 1 / km, 0);
      const mean = (axis: "x" | "y") => anchors.reduce((sum, anchor) => sum + anchor[axis] / anchor.km, 0) / weight;
      const reach = anchors.length === 1 ? 1 / weight : 0;
      if (anchors.length > 0) points[node] = { x: mean("x") + reach * Math.cos(node), y: mean("y") + reach * Math.sin(node) };
    }
  }
  const { left, bottom } = boundsOf(points.filter((point) => point !== undefined));
  return points.map((point, node) => point ?? { x: left + node / 10, y: bottom + 1 });
}

function byStress(count: number, rails: RailInfo[]): Point[] {
  // One long line out to an airport must not squeeze a whole metro into a dot, so far longer rails than most count for less.
  const long = 2 * (rails.map((rail) => rail.km).sort((one, other) => one - other)[rails.length >> 1] ?? 1);
  const paths = new Calculator(
    count,
    rails,
    (rail) => rail.a,
    (rail) => rail.b,
    ({ km }) => (km > long ? long * (1 + Math.log(km / long) / 3) : Math.max(km, long / 8)),
  );
  const reach = Math.max(
    1e-3,
    paths
      .DistancesFromNode(rails[0]?.a ?? 0)
      .filter(Number.isFinite)
      .reduce((most, km) => Math.max(most, km), 0),
  );
  const from = (node: number) => paths.DistancesFromNode(node).map((km) => (Number.isFinite(km) ? km : 1.2 * reach));

  // The first guess: each axis runs between two nodes that are as far as can be from each other and from those before.
  const pivots = [from(0)];
  for (let next = 0; next < 4; next++) {
    const nearest = at(pivots, 0).map((_, node) =>
      Math.min(...pivots.slice(next === 0 ? 0 : 1).map((distances) => at(distances, node))),
    );
    pivots.push(from(nearest.reduce((best, km, node) => (km > at(nearest, best) ? node : best), 0)));
  }
  const axis = (first: number, jitter: (angle: number) => number) =>
    at(pivots, first).map((km, node) => (km - at(at(pivots, first + 1), node)) / 2 + 0.01 * reach * jitter(2.4 * node));
  const xs = axis(1, Math.cos);
  const ys = axis(3, Math.sin);
  if (count <= mostForStress) {
    // The library's step sizes suit distances of some hundreds.
    const zoom = 1000 / reach;
    const distances = xs.map((_, node) => from(node).map((km) => km * zoom));
    // A small network can afford several starts, each shaken differently, and takes the least stressed result.
    const tries = Array.from({ length: count > mostForSeveralStarts ? 1 : starts }, (_, start) => {
      const descent = new Descent(
        [xs, ys].map((values, dimension) =>
          values.map((value, node) => value * zoom + 40 * start * Math.sin((node + 1) * (start + 1) * (dimension + 1.7))),
        ),
        distances,
      );
      descent.threshold = 1e-5;
      return { stress: descent.run(count > mostForLongDescent ? shortDescent : longDescent), axes: descent.x };
    });
    const { axes } = tries.reduce((best, next) => (next.stress < best.stress ? next : best));
    [xs, ys].forEach((values, dimension) => at(axes, dimension).forEach((value, node) => (values[node] = value / zoom)));
  }
  return lieFlat(xs.map((x, node) => ({ x, y: at(ys, node) })));
}

/** Turns a picture so that it is widest across, as screens are. */
function lieFlat(points: Point[]): Point[] {
  const mean = (value: (point: Point) => number) => points.reduce((sum, point) => sum + value(point), 0) / points.length;
  const x0 = mean(({ x }) => x);
  const y0 = mean(({ y }) => y);
  const angle =
    Math.atan2(
      2 * mean(({ x, y }) => (x - x0) * (y - y0)),
      mean(({ x, y }) => (x - x0) ** 2 - (y - y0) ** 2),
    ) / 2;
  const turned = points.map(({ x, y }) => ({
    x: (x - x0) * Math.cos(angle) + (y - y0) * Math.sin(angle),
    y: (y - y0) * Math.cos(angle) - (x - x0) * Math.sin(angle),
  }));
  // The first node of the file goes on the left, where a reader starts.
  return at(turned, 0).x > 0 ? turned.map(({ x, y }) => ({ x: -x, y })) : turned;
}
