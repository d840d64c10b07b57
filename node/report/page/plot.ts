// What the charts share.
import uPlot from "uplot";
import { colour } from "./dom.js";
import { tickLabels } from "./format.js";

export const FONT_FAMILY = "system-ui, sans-serif";
const LETTER_WIDTH = 7;

export function axis(overrides: uPlot.Axis = {}): uPlot.Axis {
  return {
    stroke: colour("muted"),
    font: `12px ${FONT_FAMILY}`,
    grid: { stroke: colour("line"), width: 1 },
    ticks: { show: false },
    ...overrides,
  };
}

export function numberAxis(overrides: uPlot.Axis = {}): uPlot.Axis {
  return axis({ values: (_, ticks) => tickLabels(ticks), ...overrides });
}

/** An upright axis is as wide as its longest label. */
export function widthOfLabels(_: uPlot, labels: string[] | null): number {
  return 14 + LETTER_WIDTH * Math.max(3, ...(labels ?? []).map(({ length }) => length));
}

/** A range with a margin, at any magnitude, and around a constant too. */
export function padded(min: number | null, max: number | null): [number, number] {
  if (min === null || max === null) return [0, 1];
  const margin = 0.08 * (max - min || Math.abs(max) || 1);
  return [min - margin, max + margin];
}

/** Draws a chart as wide as its holder, once that has a size, until it leaves the page. */
export function mount(
  holder: HTMLElement,
  options: Omit<uPlot.Options, "width">,
  data: uPlot.AlignedData,
): void {
  let chart: uPlot | undefined;
  holder.style.height = `${options.height}px`;
  const observer = new ResizeObserver(() => {
    const width = holder.clientWidth;
    if (!holder.isConnected) {
      observer.disconnect();
      chart?.destroy();
    } else if (chart) chart.setSize({ width, height: options.height });
    else chart = new uPlot({ legend: { show: false }, ...options, width }, data, holder);
  });
  observer.observe(holder);
}
