import type { Point } from "../shell/canvas/camera";
import { at } from "../shell/format";
import { type LimitBand, limitBands } from "./looks";
import { place } from "./map/placement";
import { TrackPlan } from "./plan/trackPlan";
import type { NetworkMap, NewRoute } from "./protocol";

/** What can be selected. The last three are parts of a track plan. */
export type Kind = "train" | "node" | "rail" | "track" | "switch" | "signal";

export interface Route {
  nodes: number[];
  rails: number[];
  /** Metres from the start to each node. */
  offsets: number[];
}

/** The network as it is drawn. */
export class Railway {
  /** Undefined for a network file. */
  readonly plan?: TrackPlan;
  readonly points: Point[];
  readonly bands: LimitBand[];
  /**
   * The nodes in use, those whose names matter most first: where many trains start or end, hubs and ends of lines, and
   * junctions last.
   */
  readonly byImportance: number[];
  /** For each node, the directions in which its rails leave. */
  readonly spokes: Point[][];

  constructor(
    readonly layout: NetworkMap,
    before?: Railway,
  ) {
    // A command that changes only a limit or a train should not cost a new layout.
    const shapeOf = ({ nodes, rails }: NetworkMap) =>
      JSON.stringify([nodes.map(({ x, y }) => [x, y]), rails.map(({ a, b, isRetired }) => [a, b, isRetired])]);
    if (layout.plan) {
      this.plan = new TrackPlan(layout.plan, layout.nodes.length);
      this.points = this.plan.stations.map(({ centre }) => centre);
    } else {
      this.points = before && shapeOf(before.layout) === shapeOf(layout) ? before.points : place(layout);
    }
    const rails = layout.rails.filter((rail) => !rail.isRetired);
    this.bands = limitBands(rails.map((rail) => rail.limit));
    this.spokes = layout.nodes.map(() => []);
    for (const { a, b } of rails) {
      const angle = Math.atan2(at(this.points, b).y - at(this.points, a).y, at(this.points, b).x - at(this.points, a).x);
      at(this.spokes, a).push({ x: Math.cos(angle), y: Math.sin(angle) });
      at(this.spokes, b).push({ x: -Math.cos(angle), y: -Math.sin(angle) });
    }
    const weight = (node: number) =>
      at(layout.nodes, node).isJunction
        ? 0
        : 1 + Math.abs(at(this.spokes, node).length - 2) + Math.sqrt(at(layout.nodes, node).ends);
    this.byImportance = [...layout.nodes.keys()]
      .filter((node) => !at(layout.nodes, node).isRetired)
      .sort((one, other) => weight(other) - weight(one));
  }

  nodeName(node: number): string {
    return this.layout.nodes[node]?.name ?? "";
  }

  /** The node in use of that name, else of that name in another case, else -1. */
  nodeCalled(name: string): number {
    const wanted = name.trim().toLowerCase();
    return (
      this.byImportance.find((node) => this.nodeName(node) === name) ??
      this.byImportance.find((node) => this.nodeName(node).toLowerCase() === wanted) ??
      -1
    );
  }

  railName(index: number): string {
    const rail = this.layout.rails[index];
    return rail ? `${this.nodeName(rail.a)} – ${this.nodeName(rail.b)}` : "";
  }

  trainName(train: number): string {
    return this.layout.trains[train] ?? "";
  }

  /** The names of all things of one kind, by index. */
  namesOf(kind: Kind): string[] {
    const { trains, nodes, rails, plan } = this.layout;
    if (kind === "train") return trains;
    if (kind === "rail") return rails.map((_, index) => this.railName(index));
    const things = { node: nodes, track: plan?.pieces, switch: plan?.switches, signal: plan?.signals }[kind];
    return things?.map(({ name }) => name) ?? [];
  }

  route({ origin, rails }: Omit<NewRoute, "train">): Route {
    const route = { nodes: [origin], rails, offsets: [0] };
    rails.forEach((index, leg) => {
      const rail = at(this.layout.rails, index);
      route.nodes.push(rail.a === route.nodes[leg] ? rail.b : rail.a);
      route.offsets.push(at(route.offsets, leg) + 1000 * rail.km);
    });
    return route;
  }

  /** The leg that holds a position. A train at a node is still on the leg that brought it there. */
  legAt(route: Route, metres: number): number {
    let leg = 0;
    while (leg < route.rails.length - 1 && at(route.offsets, leg + 1) < metres) leg++;
    return leg;
  }

  pointOn(route: Route, leg: number, metres: number): Point {
    const from = at(this.points, at(route.nodes, leg));
    const to = at(this.points, at(route.nodes, leg + 1));
    const share = Math.min(
      1,
      Math.max(0, (metres - at(route.offsets, leg)) / (at(route.offsets, leg + 1) - at(route.offsets, leg) || 1)),
    );
    return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
  }
}
