import { useEffect, useMemo, useRef } from "preact/hooks";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { timeOfDay } from "../../shell/format";
import { theme } from "../../shell/theme";
import type { SpeedSeries } from "../protocol";
import { typeface } from "../../shell/canvas/labels";

const clockSteps = [60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400, 864_000];

export function SpeedChart({ series }: { series: SpeedSeries }) {
  const data = useMemo((): [number[], number[]] => [series.seconds, series.kmh], [series]);
  const holder = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot>(undefined);
  useEffect(() => {
    if (!holder.current) return;
    const axis = {
      stroke: theme.colour("muted"),
      font: `11px ${typeface}`,
      grid: { stroke: theme.colour("edge"), width: 1 },
      ticks: { show: false },
    };
    chart.current = new uPlot(
      {
        width: holder.current.clientWidth,
        height: 130,
        legend: { show: false },
        cursor: { show: false },
        scales: { x: { time: false }, y: { range: (_, __, most) => [0, Math.max(20, 1.1 * most)] } },
        axes: [
          { ...axis, size: 24, space: 56, incrs: clockSteps, values: (_, marks) => marks.map((mark) => timeOfDay(mark)) },
          { ...axis, size: 34, space: 24 },
        ],
        series: [
          {},
          { stroke: theme.colour("accent"), fill: `${theme.colour("accent")}22`, width: 1.6, points: { show: false } },
        ],
      },
      data,
      holder.current,
    );
    return () => chart.current?.destroy();
  }, [theme.isDark]);
  useEffect(() => chart.current?.setData(data), [data]);
  return <div ref={holder} role="img" aria-label="Speed so far, in km/h" />;
}
