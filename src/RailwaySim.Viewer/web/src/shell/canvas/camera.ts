export interface Point {
  x: number;
  y: number;
}

export interface Bounds {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function boundsOf(points: Point[]): Bounds {
  return points.reduce(
    (box, { x, y }) => ({
      left: Math.min(box.left, x),
      top: Math.min(box.top, y),
      right: Math.max(box.right, x),
      bottom: Math.max(box.bottom, y),
    }),
    { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity },
  );
}

export const overlap = (one: Bounds, other: Bounds) =>
  one.left <= other.right && other.left <= one.right && one.top <= other.bottom && other.top <= one.bottom;

export function distanceToSegment(point: Point, from: Point, to: Point): number {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const share = Math.min(1, Math.max(0, ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(from.x + share * dx - point.x, from.y + share * dy - point.y);
}

/** Which part of a scene's world is on screen. `scale` is pixels for each unit of the world. */
export class Camera {
  centre: Point = { x: 0, y: 0 };
  scale = 1;
  width = 1;
  height = 1;
  world: Bounds = { left: 0, top: 0, right: 1, bottom: 1 };
  /** Until the user moves it, the camera keeps the whole world in view. */
  isFitted = true;

  get fittedScale(): number {
    const { left, top, right, bottom } = this.world;
    const margin = Math.min(75, this.width / 9);
    return Math.min(
      (this.width - 2.4 * margin) / Math.max(right - left, 1e-3),
      Math.max(40, this.height - 1.6 * margin) / Math.max(bottom - top, 1e-3),
    );
  }

  fit(): void {
    const { left, top, right, bottom } = this.world;
    this.centre = { x: (left + right) / 2, y: (top + bottom) / 2 };
    this.scale = this.fittedScale;
    this.isFitted = true;
  }

  lookAt(centre: Point): void {
    this.centre = { x: centre.x, y: centre.y };
    this.isFitted = false;
  }

  pan(dx: number, dy: number): void {
    this.lookAt({ x: this.centre.x + dx / this.scale, y: this.centre.y + dy / this.scale });
  }

  /** Keeps the point of the world under `about` where it is. */
  zoom(factor: number, about: Point = { x: this.width / 2, y: this.height / 2 }): void {
    const fixed = this.toWorld(about);
    this.scale = Math.min(Math.max(this.scale * factor, this.fittedScale / 3), this.fittedScale * 3000);
    this.lookAt({ x: fixed.x - (about.x - this.width / 2) / this.scale, y: fixed.y - (about.y - this.height / 2) / this.scale });
  }

  toScreen(point: Point): Point {
    return {
      x: (point.x - this.centre.x) * this.scale + this.width / 2,
      y: (point.y - this.centre.y) * this.scale + this.height / 2,
    };
  }

  toWorld(point: Point): Point {
    return {
      x: (point.x - this.width / 2) / this.scale + this.centre.x,
      y: (point.y - this.height / 2) / this.scale + this.centre.y,
    };
  }

  shows(screen: Point, margin = 0): boolean {
    return screen.x >= -margin && screen.y >= -margin && screen.x <= this.width + margin && screen.y <= this.height + margin;
  }
}
