// A column over time: a band from each point's least value to its greatest.
import uPlot from "uplot";
import type { Axis, GroupTimes, Trace } from "../model.js";
import { colour, element, fromBase64 } from "./dom.js";
import { figure, moment, NOTHING } from "./format.js";
import { axis, FONT_FAMILY, mount, numberAxis, padded, widthOfLabels } from "./plot.js";

type Values = (number | null)[];

const DAY = 86_400_000;
const LABEL_ROOM = 20;
const GAP_MARK = 4;

export function sparkline(holder: HTMLElement, group: GroupTimes, trace: Trace): void {
  const hidden = { show: false };
  const options = { ...band(group, 0.7), height: 26, axes: [hidden, hidden], cursor: hidden };
  mount(holder, options, decode(group, trace));
}

export function timeChart(group: GroupTimes, trace: Trace, time: Axis): HTMLElement {
  const data = decode(group, trace);
  const readout = element("p", "readout");
  const showCursor = ({ cursor: { idx: point } }: uPlot): void => {
    readout.textContent = typeof point === "number" ? describePoint(data, point, group, time) : "";
  };
  const holder = element("div", "chart");
  const options: Omit<uPlot.Options, "width"> = {
    ...band(group, 1.2, time.isDate),
    height: 250,
    padding: [LABEL_ROOM, 20, 0, 0],
    ms: 1,
    fmtDate: (template) => uPlot.fmtDate(withMonthName(template)),
    tzDate: (instant) => uPlot.tzDate(new Date(instant), "Etc/UTC"),
    axes: [
      (time.isDate ? axis : numberAxis)({ space: time.isDate ? 60 : 80, size: 40 }),
      numberAxis({ size: widthOfLabels }),
    ],
    cursor: { y: false, points: { show: false } },
    hooks: {
      drawAxes: [(chart) => markPhases(chart, group, trace, time)],
      draw: [(chart) => markGaps(chart, group, trace)],
      setCursor: [showCursor],
    },
  };
  mount(holder, options, data);
  return element("div", "over-time", holder, readout);
}

/** The library's 1/2 would be read as January or February, by country. */
function withMonthName(template: string): string {
  return template.replace("{M}/{D}", "{MMM} {D}").replace("/{YY}", " {YYYY}");
}

function decode({ times }: GroupTimes, { extremes, origin, scale }: Trace): [number[], Values, Values] {
  const values = Array.from(new Float32Array(fromBase64(extremes)), (share) =>
    Number.isFinite(share) ? origin + share * scale : null,
  );
  return [[...times], values.slice(0, times.length), values.slice(times.length)];
}

function band(
  group: GroupTimes,
  width: number,
  isDate = false,
): Pick<uPlot.Options, "series" | "bands" | "scales"> {
  const paint = (chart: uPlot): CanvasGradient => byPart(chart, group);
  const edge: uPlot.Series = {
    stroke: paint,
    width,
    points: { show: false, filter: lonePoints, size: 3 * width, width: 0, fill: paint },
  };
  const whole: [number, number] =
    group.start < group.end ? [group.start, group.end] : [group.start - 1, group.end + 1];
  // Until it is zoomed, the chart reaches beyond the middles of its outer points, to the outer rows.
  const range = (_: uPlot, min: number, max: number): [number, number] =>
    min <= group.times[0] && max >= group.times[group.times.length - 1] ? whole : [min, max];
  return {
    series: [{}, edge, { ...edge }],
    bands: [{ series: [2, 1], fill: paint }],
    scales: { x: { time: isDate, range }, y: { range: (_, min, max) => padded(min, max) } },
  };
}

/** A value between two gaps makes no line. */
function lonePoints({ data }: uPlot, series: number): number[] {
  const has = (point: number): boolean => typeof data[series][point] === "number";
  return Array.from(data[0], (_, point) => point).filter(
    (point) => has(point) && !has(point - 1) && !has(point + 1),
  );
}

/** One colour up to the end of the fit, and another after it. */
function byPart(chart: uPlot, { fitEnd, laterStart }: GroupTimes): CanvasGradient {
  const { left, width } = chart.bbox;
  const change = fitEnd === null ? left : pixelOf(chart, Math.min(fitEnd, laterStart ?? fitEnd));
  const share = (change - left) / width || 0;
  const gradient = chart.ctx.createLinearGradient(left, 0, left + width, 0);
  gradient.addColorStop(share, colour("fit"));
  if (share < 1) gradient.addColorStop(share, colour("later"));
  return gradient;
}

/** Where a time lies on the canvas, or else the nearer edge of the plot. */
function pixelOf(chart: uPlot, time: number): number {
  const { left, width } = chart.bbox;
  return Math.min(left + width, Math.max(left, chart.valToPos(time, "x", true)));
}

function markPhases(chart: uPlot, { fitEnd }: GroupTimes, { warmUpEnd }: Trace, time: Axis): void {
  const {
    ctx: canvas,
    bbox: { left, top, width, height },
  } = chart;
  const unit = uPlot.pxRatio;
  canvas.save();
  canvas.font = `${12 * unit}px ${FONT_FAMILY}`;
  canvas.textAlign = "left";
  canvas.textBaseline = "bottom";
  let taken = left;
  const label = (text: string, centre: number): void => {
    const room = canvas.measureText(text).width;
    const start = Math.max(taken, Math.min(centre - room / 2, left + width - room));
    canvas.fillStyle = colour("muted");
    canvas.fillText(text, start, top - 4 * unit);
    taken = start + room + 12 * unit;
  };
  const warmUpWidth = pixelOf(chart, warmUpEnd) - left;
  if (warmUpWidth > 0) {
    canvas.fillStyle = colour("warm-up");
    canvas.fillRect(left, top, Math.max(2 * unit, warmUpWidth), height);
    label("warm-up", left);
  }
  const { min = 0, max = 0 } = chart.scales.x;
  if (fitEnd !== null && fitEnd >= min && fitEnd <= max) {
    const x = pixelOf(chart, fitEnd);
    canvas.fillStyle = colour("muted");
    for (let y = top; y < top + height; y += 7 * unit) canvas.fillRect(Math.round(x), y, unit, 4 * unit);
    label(`fit ends ${moment(fitEnd, time)}`, x);
  }
  canvas.restore();
}

function markGaps(chart: uPlot, { times }: GroupTimes, { gaps }: Trace): void {
  const {
    ctx: canvas,
    bbox: { top, height },
  } = chart;
  const { min = 0, max = 0 } = chart.scales.x;
  const size = GAP_MARK * uPlot.pxRatio;
  canvas.save();
  canvas.fillStyle = colour("alert");
  for (const [point, hasGap] of new Uint8Array(fromBase64(gaps)).entries()) {
    if (hasGap && times[point] >= min && times[point] <= max)
      canvas.fillRect(pixelOf(chart, times[point]) - size / 4, top + height - size, size / 2, size);
  }
  canvas.restore();
}

function describePoint(
  [times, lows, highs]: [number[], Values, Values],
  point: number,
  group: GroupTimes,
  time: Axis,
): string {
  const [low, high] = [figure(lows[point]), figure(highs[point])];
  const values = low === high ? low : `${low} to ${high}`;
  // The middle of several days has no clock worth showing.
  const isDaily = time.isDate && group.start % DAY === 0 && group.end % DAY === 0;
  const when = moment(
    isDaily && group.rowsPerPoint > 1 ? Math.floor(times[point] / DAY) * DAY : times[point],
    time,
  );
  return `${group.rowsPerPoint > 1 ? "around " : ""}${when}: ${low === NOTHING ? "missing" : values}`;
}
