// Straight lines through the series, reported as scipy's `linregress` does.

import { studentTwoSidedTail } from "../../../src/math/distributions.js";
import { fitLine, type LineFit } from "../../../src/math/least-squares.js";
import { calculator } from "../calculator.js";
import { scratch } from "../numerics/scratch.js";
import { AGGREGATES, type Aggregate, aggregate, count, oneOf } from "../parameters.js";
import { oncePerSeries } from "../series.js";

const ATTRIBUTES = ["pvalue", "rvalue", "intercept", "slope", "stderr"] as const;
const attr = oneOf(...ATTRIBUTES);
const HOUR = 3_600_000;
/** Keeps the t value of a perfect line finite, as in scipy. */
const TINY = 1e-20;

function describeLine(line: LineFit, points: number, attribute: (typeof ATTRIBUTES)[number]): number {
  if (attribute === "slope" || attribute === "intercept") return line[attribute];
  const r = line.xSquares === 0 || line.ySquares === 0 ? 0 : line.correlation;
  if (attribute === "rvalue") return r;
  if (line.xSquares === 0) return Number.NaN;
  const freedom = points - 2;
  if (attribute === "stderr") {
    return freedom === 0 ? 0 : Math.sqrt(((1 - r * r) * line.ySquares) / line.xSquares / freedom);
  }
  if (freedom === 0) return Number(line.ySquares === 0);
  return studentTwoSidedTail(r * Math.sqrt(freedom / ((1 - r + TINY) * (1 + r + TINY))), freedom);
}

const lineOnPositions = oncePerSeries(({ values }) => fitLine(values));

const lineOnHours = oncePerSeries(({ values, times }) => {
  const hours = scratch(times.length);
  for (let i = 0; i < hours.length; i++) hours[i] = (times[i] - times[0]) / HOUR;
  return fitLine(values, hours);
});

const chunksOf = oncePerSeries(({ values }, size: number) => {
  const chunks: Float64Array[] = [];
  for (let start = 0; start < values.length; start += size) chunks.push(values.subarray(start, start + size));
  return chunks;
});

const lineOnChunks = oncePerSeries((series, size: number, name: Aggregate) => {
  const chunks = chunksOf(series, size);
  const summarize = AGGREGATES[name];
  const summaries = scratch(chunks.length);
  for (let chunk = 0; chunk < chunks.length; chunk++) summaries[chunk] = summarize(chunks[chunk]);
  return fitLine(summaries);
});

/** The `pvalue`, `rvalue`, `intercept`, `slope` or `stderr` of the line through the values at 0, 1, 2, … */
export const linearTrend = calculator("linear_trend", { parameters: { attr } }, (series, { attr }) =>
  describeLine(lineOnPositions(series), series.length, attr),
);

/** `linear_trend` on the hours since the first time. It needs times. */
export const linearTrendTimewise = calculator(
  "linear_trend_timewise",
  { parameters: { attr }, needsTime: true },
  (series, { attr }) => describeLine(lineOnHours(series), series.length, attr),
);

/** `linear_trend` of `f_agg` over chunks of `chunk_len` values; NaN unless there are two. */
export const aggLinearTrend = calculator(
  "agg_linear_trend",
  { parameters: { attr, chunk_len: count, f_agg: aggregate } },
  (series, { attr, chunk_len: size, f_agg }) => {
    if (size >= series.length) return Number.NaN;
    return describeLine(lineOnChunks(series, size, f_agg), Math.ceil(series.length / size), attr);
  },
);
