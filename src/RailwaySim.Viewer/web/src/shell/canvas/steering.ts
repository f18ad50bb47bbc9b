import type { Camera, Point } from "./camera";

const keyDirections: Record<string, Point | undefined> = {
  KeyW: { x: 0, y: -1 },
  ArrowUp: { x: 0, y: -1 },
  KeyA: { x: -1, y: 0 },
  ArrowLeft: { x: -1, y: 0 },
  KeyS: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: 1 },
  KeyD: { x: 1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
};
const zoomKeys: Record<string, number | undefined> = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 };
const clickSlack = 4;
const pixelsASecond = 700;
const pixelsATap = 24;
const zoomForAPixel = 0.0015;
const zoomForALine = 0.05;

const fields = "textarea, input:not([type=range])";

// :focus-visible cannot tell this: the very key in question turns it on.
let isTabbing = false;
addEventListener("pointerdown", () => (isTabbing = false), true);
addEventListener("keydown", (event) => (isTabbing ||= event.key === "Tab"), true);

/** Space presses a button that was reached by Tab, but not one that only kept the focus from a click. */
function controlsTaking({ code, key }: KeyboardEvent): string {
  if (code === "Space") return isTabbing ? `${fields}, select, button, summary` : fields;
  return key.startsWith("Arrow") ? "textarea, input, select" : `${fields}, select`;
}

/** Whether a key is meant for the control that has the focus, not for the map. */
export function isForControl(event: KeyboardEvent): boolean {
  return (
    event.ctrlKey ||
    event.metaKey ||
    event.altKey ||
    (event.target instanceof Element && event.target.closest(controlsTaking(event)) !== null)
  );
}

export interface Pointing {
  click(screen: Point): void;
  /** Whether there is something to click there. */
  isOver(screen: Point): boolean;
  /** The user has moved the camera by hand. */
  panned(): void;
}

/** Moves the camera by drag, wheel and keys. */
export class Steering {
  private readonly held = new Map<string, Point>();

  constructor(
    element: HTMLElement,
    private readonly camera: Camera,
    private readonly scene: Pointing,
  ) {
    let drag: { last: Point; travelled: number } | undefined;
    const where = (event: MouseEvent): Point => ({ x: event.offsetX, y: event.offsetY });
    element.onpointerdown = (event) => {
      drag = { last: where(event), travelled: 0 };
      element.setPointerCapture(event.pointerId);
    };
    element.onpointermove = (event) => {
      if (drag) {
        const dx = drag.last.x - event.offsetX;
        const dy = drag.last.y - event.offsetY;
        drag.travelled += Math.hypot(dx, dy);
        drag.last = where(event);
        if (drag.travelled > clickSlack) this.pan(dx, dy);
      }
      element.style.cursor = drag ? "grabbing" : scene.isOver(where(event)) ? "pointer" : "grab";
    };
    element.onpointerup = (event) => {
      if (drag && drag.travelled <= clickSlack) scene.click(where(event));
      drag = undefined;
    };
    element.onpointercancel = () => {
      drag = undefined;
    };
    element.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        camera.zoom(
          Math.exp(-event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? zoomForAPixel : zoomForALine)),
          where(event),
        );
      },
      { passive: false },
    );
    addEventListener("keydown", (event) => this.press(event));
    addEventListener("keyup", (event) => this.held.delete(event.code));
    addEventListener("blur", () => this.held.clear());
  }

  advance(seconds: number): void {
    this.held.forEach(({ x, y }) => this.pan(x * pixelsASecond * seconds, y * pixelsASecond * seconds));
  }

  private press(event: KeyboardEvent): void {
    const direction = keyDirections[event.code];
    const zoom = zoomKeys[event.key];
    if (isForControl(event)) return;
    if (zoom) this.camera.zoom(zoom);
    if (!direction) return;
    event.preventDefault();
    // A tap can be over before the next frame, and should still move the map.
    if (!event.repeat) this.pan(pixelsATap * direction.x, pixelsATap * direction.y);
    this.held.set(event.code, direction);
  }

  private pan(dx: number, dy: number): void {
    this.camera.pan(dx, dy);
    this.scene.panned();
  }
}
