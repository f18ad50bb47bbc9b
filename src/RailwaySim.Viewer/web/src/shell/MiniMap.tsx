import { useEffect, useRef } from "preact/hooks";
import { Camera } from "./canvas/camera";
import { penOf, type Stage } from "./canvas/stage";
import { theme } from "./theme";

const width = 308;
const height = 112;

/**
 * The whole world, with the part on screen marked. It stands beside the map, so that it hides none of it. A click or a drag
 * moves the camera there.
 */
export function MiniMap({ stage }: { stage: Stage }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const small = useRef(Object.assign(new Camera(), { width, height })).current;
  useEffect(() => {
    const timer = setInterval(() => {
      if (!canvas.current) return;
      const pen = penOf(canvas.current);
      const { camera } = stage;
      small.world = camera.world;
      small.fit();
      small.scale *= 1.15;
      pen.setTransform(2, 0, 0, 2, 0, 0);
      pen.clearRect(0, 0, width, height);
      stage.painter?.paintMiniMap(pen, (point) => small.toScreen(point));
      const from = small.toScreen(camera.toWorld({ x: 0, y: 0 }));
      const to = small.toScreen(camera.toWorld({ x: camera.width, y: camera.height }));
      Object.assign(pen, { strokeStyle: theme.colour("accent"), lineWidth: 1.5 });
      pen.strokeRect(from.x, from.y, Math.max(3, to.x - from.x), Math.max(3, to.y - from.y));
    }, 200);
    return () => clearInterval(timer);
  }, [stage]);
  const move = (event: PointerEvent) => {
    if (!event.buttons) return;
    stage.camera.lookAt(small.toWorld({ x: event.offsetX, y: event.offsetY }));
    stage.painter?.panned();
  };
  return (
    <canvas
      ref={canvas}
      class="mini-map card"
      role="img"
      aria-label="Mini-map"
      width={2 * width}
      height={2 * height}
      onPointerDown={move}
      onPointerMove={move}
    />
  );
}
