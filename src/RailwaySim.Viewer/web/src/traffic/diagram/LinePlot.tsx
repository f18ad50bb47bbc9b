import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { at, timeOfDay } from "../../shell/format";
import type { Props } from "../parts";
import type { Diagram, DiagramEvent } from "../protocol";
import { useAnswer } from "../traffic";

const height = 190;
const top = 10;
const bottom = 22;
const right = 14;
const markSteps = [300, 600, 900, 1800, 3600, 7200, 14_400, 43_200];

/** The drawing of the time-distance diagram. */
export function LinePlot({ traffic, question }: Props & { question: { span: number; blocking: boolean } }) {
  const holder = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(600);
  useEffect(() => {
    const observer = new ResizeObserver(() => setWidth(holder.current?.clientWidth ?? 600));
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, []);
  const { answer, error } = useAnswer<Diagram>(traffic, "diagram", question, 700);
  const picture = useMemo(() => answer && draw({ traffic }, answer, question.span, width), [answer, width, traffic.selection]);
  return (
    <div ref={holder} class="plot">
      {picture ?? <p class="error">{error}</p>}
    </div>
  );
}

function draw({ traffic }: Props, diagram: Diagram, span: number, width: number) {
  const { railway, selection, frame } = traffic;
  const left = Math.min(128, width / 4);
  const from = Math.max(Math.min(railway.layout.start, frame.time), frame.time - span);
  const x = (seconds: number) => left + (Math.max(0, seconds - from) / span) * (width - left - right);
  const y = (km: number) => top + (km / at(diagram.km, diagram.km.length - 1)) * (height - top - bottom);
  const points = (flat: number[]) => flat.map((value, index) => (index % 2 === 0 ? x(value) : y(value)).toFixed(1)).join(" ");
  const step = markSteps.find((seconds) => (seconds / span) * (width - left) > 64) ?? span;
  const marks = Array.from({ length: Math.floor(span / step) + 1 }, (_, count) => (Math.ceil(from / step) + count) * step).filter(
    (mark) => mark <= from + span - step / 5,
  );
  const isChosen = (kind: string, index: number) => selection?.kind === kind && selection.index === index;

  // The ends are always named, and the stations between them as far as there is room.
  let lastNamed = -Infinity;
  const named = diagram.nodes
    .map((node, index) => ({ node, row: y(at(diagram.km, index)) }))
    .filter(({ row }, index) => {
      const fits = index === diagram.nodes.length - 1 || (row - lastNamed >= 13 && row <= height - bottom - 13);
      lastNamed = fits ? row : lastNamed;
      return fits;
    });
  const shorten = (name: string) => (name.length * 6 > left - 12 ? `${name.slice(0, Math.floor((left - 18) / 6))}…` : name);
  // A conflict at a station has no height of its own, and a short one must still be seen.
  const area =
    (kind: string, least: number) =>
    ({ title, points: [start = 0, near = 0, end = 0, far = 0] }: DiagramEvent, index: number) => {
      const tall = Math.max(least, Math.abs(y(far) - y(near)));
      return (
        <rect
          key={index}
          class={kind}
          x={x(start)}
          y={(y(near) + y(far) - tall) / 2}
          width={Math.max(least, x(end) - x(start))}
          height={tall}
        >
          <title>{title}</title>
        </rect>
      );
    };
  return (
    <svg width={width} height={height}>
      {marks.map((mark) => (
        <g key={mark}>
          <path class="grid" d={`M${x(mark)} ${top}V${height - bottom}`} />
          <text x={x(mark)} y={height - 7} text-anchor="middle">
            {timeOfDay(mark)}
          </text>
        </g>
      ))}
      {named.map(({ node, row }) => (
        <g
          key={node}
          class={isChosen("node", node) ? "station chosen" : "station"}
          onClick={() => traffic.select({ kind: "node", index: node })}
        >
          <path class="grid" d={`M${left} ${row}H${width - right}`} />
          <text x={left - 8} y={row + 4} text-anchor="end">
            {shorten(railway.nodeName(node))}
          </text>
        </g>
      ))}
      {diagram.events.map(({ title, points: [start = 0, near = 0, end = 0, far = 0] }, index) => (
        <rect
          key={index}
          class="event"
          x={x(start)}
          y={y(near) - 3}
          width={Math.max(0, x(end) - x(start))}
          height={y(far) - y(near) + 6}
        >
          <title>{title}</title>
        </rect>
      ))}
      <g>{diagram.blocks.map(area("block", 0))}</g>
      <g>{diagram.conflicts.map(area("conflict", 3))}</g>
      {diagram.stands.map((stand, index) => (
        <polyline key={index} class={stand.isWait ? "wait" : "held"} points={points(stand.points)}>
          <title>{stand.reason}</title>
        </polyline>
      ))}
      {diagram.paths.map((path, index) => (
        <g
          key={index}
          class={isChosen("train", path.train) ? "train chosen" : "train"}
          onClick={() => traffic.select({ kind: "train", index: path.train })}
        >
          <title>{railway.trainName(path.train)}</title>
          <polyline class="reach" points={points(path.points)} />
          <polyline points={points(path.points)} />
        </g>
      ))}
      <path class="now" d={`M${x(frame.time)} ${top - 4}V${height - bottom + 4}`} />
    </svg>
  );
}
