import uPlot from "uplot";
import type { Histogram, Part } from "../model.js";
import { colour, element } from "./dom.js";
import { figure, percent } from "./format.js";
import { axis, mount, numberAxis, padded, widthOfLabels } from "./plot.js";

/** Appended to a colour in hex. */
const TRANSLUCENT = "44";

export function histogramChart(histogram: Histogram | null): HTMLElement {
  if (!histogram) return element("p", "empty", "It has no values.");
  const { from, to, fit, later } = histogram;
  if (from === to) return element("p", "empty", `It is ${figure(from)} throughout.`);
  // Each step runs from its own edge to the next, and the outline closes at both ends.
  const edges = Array.from({ length: fit.length + 1 }, (_, bin) => from + ((to - from) * bin) / fit.length);
  const outline = (shares: readonly number[]): (number | null)[] =>
    [0, ...shares, 0].map((share) => (shares.some(Boolean) ? share : null));
  const series = (part: Part): uPlot.Series => ({
    stroke: colour(part),
    fill: colour(part) + TRANSLUCENT,
    width: 1.5,
    paths: uPlot.paths.stepped?.({ align: 1 }),
    points: { show: false },
  });
  const holder = element("div", "chart");
  const options: Omit<uPlot.Options, "width"> = {
    height: 190,
    padding: [8, 12, 0, 0],
    series: [{}, series("fit"), series("later")],
    scales: {
      x: { time: false, range: () => padded(from, to) },
      y: { range: (_, __, max) => [0, 1.05 * max] },
    },
    axes: [
      numberAxis({ space: 70, size: 28, grid: { show: false } }),
      axis({ size: widthOfLabels, values: (_, ticks) => ticks.map(percent) }),
    ],
    cursor: { show: false },
  };
  mount(holder, options, [[from, ...edges], outline(fit), outline(later)]);
  return holder;
}
