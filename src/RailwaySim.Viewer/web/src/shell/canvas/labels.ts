import type { Bounds, Camera, Point } from "./camera";
import { theme } from "../theme";

const cell = 7;
const lineHeight = 14;

export const typeface = 'Inter, "Segoe UI", Roboto, system-ui, sans-serif';

export interface LabelStyle {
  font: string;
  colour: string;
  /** How far from its point a label stands. */
  gap: number;
}

/**
 * Writes names on a canvas over the map. The first to ask for a place has it, so the less important names thin out as the map
 * shrinks.
 */
export class Labels {
  private readonly taken = new Set<number>();
  private readonly widths = new Map<string, number>();

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly camera: Camera,
  ) {}

  clear(): void {
    this.taken.clear();
    this.pen.clearRect(0, 0, this.camera.width, this.camera.height);
    Object.assign(this.pen, { textBaseline: "middle", lineJoin: "round", lineWidth: 3.5, strokeStyle: theme.colour("map") });
  }

  /** Keeps labels off a mark on the map. */
  avoid({ x, y }: Point, radius: number): void {
    this.cells(x - radius, y - radius, 2 * radius, 2 * radius).forEach((key) => this.taken.add(key));
  }

  /** Where a label stands on one side of its point. */
  boundsOf(text: string, at: Point, style: LabelStyle, side: Point): Bounds {
    const width = this.widthOf(text, style.font);
    const left = at.x + side.x * style.gap - (side.x > 0.35 ? 0 : side.x < -0.35 ? width : width / 2);
    const top = at.y + side.y * (style.gap + lineHeight / 2) - lineHeight / 2;
    return { left, top, right: left + width, bottom: top + lineHeight };
  }

  /** Tries the sides given, as unit vectors from the point, and gives up if none is free. */
  write(text: string, at: Point, style: LabelStyle, sides: Point[], padding = 0): boolean {
    const width = this.widthOf(text, style.font);
    for (const side of sides) {
      const { left, top } = this.boundsOf(text, at, style, side);
      const middle = top + lineHeight / 2;
      const cells = this.cells(left, middle - lineHeight / 2 + 2, width, lineHeight - 4);
      if (left < 2 || left + width > this.camera.width - 2 || cells.some((key) => this.taken.has(key))) continue;
      this.cells(
        left - 3 - padding,
        middle - lineHeight / 2 - padding,
        width + 6 + 2 * padding,
        lineHeight + 2 * padding,
      ).forEach((key) => this.taken.add(key));
      Object.assign(this.pen, { font: style.font, fillStyle: theme.colour(style.colour) });
      this.pen.strokeText(text, left, middle);
      this.pen.fillText(text, left, middle);
      return true;
    }
    return false;
  }

  private widthOf(text: string, font: string): number {
    let width = this.widths.get(font + text);
    if (width === undefined) {
      this.pen.font = font;
      width = this.pen.measureText(text).width;
      this.widths.set(font + text, width);
    }
    return width;
  }

  private cells(left: number, top: number, width: number, height: number): number[] {
    const keys = [];
    for (let column = Math.floor(left / cell); column <= (left + width) / cell; column++) {
      for (let row = Math.floor(top / cell); row <= (top + height) / cell; row++) keys.push(column * 4096 + row);
    }
    return keys;
  }
}
