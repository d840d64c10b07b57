// Between two changepoints every hinge is a straight line. So each such segment is first reduced to a few rows
// without its hinges, and the hinges are built from what is left: they cost nothing for each training row.
import { bucketRows, cannotLearn } from "../../src/authoring.js";
import { reduceRegression, solveReduced } from "../../src/math/least-squares.js";
import { maximum, mean } from "../../src/math/statistics.js";
import { angleAt, harmonicsOf, type TrendModel, type TrendSettings } from "./trend-model.js";

/** Slope changes lie in this fraction of the training span, so that the last slope rests on enough rows. */
const CHANGEPOINT_SPAN = 0.8;
/** A wave this near 0 is at a node. If all its rows are, least squares would blow up their rounding errors. */
const NODE = 1e-9;

/** The columns of a regression, with the target last. */
type Design = Float64Array[];

/** @param ticks The time of each value; the earliest is 0. */
export function fitTrendModel(
  ticks: Float64Array,
  values: Float64Array,
  unit: number,
  settings: TrendSettings,
): TrendModel {
  const { changepoints, changepointPenalty } = settings;
  const harmonics = harmonicsOf(settings);
  const termCount = 2 + 2 * harmonics.length;
  const needed = changepointPenalty > 0 ? termCount : termCount + changepoints;
  if (values.length < needed) {
    throw cannotLearn(
      `the terms that bear no penalty need ${needed} training rows with a value, but there are ${values.length}.`,
    );
  }
  const spanTicks = maximum(ticks);
  if (spanTicks === 0) throw cannotLearn("all training rows are at the same time, so they show no trend.");

  const level = mean(values);
  const knots = Array.from(
    { length: changepoints },
    (_, below) => (CHANGEPOINT_SPAN * (below + 1)) / changepoints,
  );
  const segments = splitAtKnots(ticks, spanTicks, changepoints).map((rows, knotsBehind) => {
    const ones = new Float64Array(rows.length).fill(1);
    const times = ones.map((_, at) => ticks[rows[at]]);
    const waves = harmonics.flatMap(({ period, harmonic }) => wavePair(times, harmonic, period * unit));
    const target = ones.map((_, at) => values[rows[at]] - level);
    return withHinges(
      shorten([ones, times.map((time) => time / spanTicks), ...waves, target]),
      knots,
      knotsBehind,
    );
  });
  const coefficients = solve([...segments, ridgeRows(termCount, changepoints, changepointPenalty)]);

  const span = spanTicks / unit;
  return {
    intercept: level + coefficients[0],
    slope: coefficients[1] / span,
    changepoints: knots.map((knot, position) => ({
      at: knot * span,
      slopeChange: coefficients[termCount + position] / span,
    })),
    waves: harmonics.map((wave, position) => ({
      ...wave,
      sine: coefficients[2 + 2 * position],
      cosine: coefficients[3 + 2 * position],
    })),
  };
}

/** The rows before the first knot, then those after each knot. */
function splitAtKnots(ticks: Float64Array, spanTicks: number, knotCount: number): Int32Array[] {
  const knotsPerTick = knotCount / (CHANGEPOINT_SPAN * spanTicks);
  const knotsBehind = new Int32Array(
    ticks.map((tick) => Math.min(knotCount, Math.floor(tick * knotsPerTick))),
  );
  const { order, bounds } = bucketRows(knotsBehind, knotCount + 1);
  return Array.from({ length: knotCount + 1 }, (_, segment) =>
    order.subarray(bounds[segment], bounds[segment + 1]),
  );
}

function wavePair(ticks: Float64Array, harmonic: number, cycleTicks: number): Float64Array[] {
  const sines = new Float64Array(ticks.length);
  const cosines = new Float64Array(ticks.length);
  for (let row = 0; row < ticks.length; row++) {
    const angle = angleAt(ticks[row], harmonic, cycleTicks);
    const sine = Math.sin(angle);
    const cosine = Math.cos(angle);
    if (Math.abs(sine) > NODE) sines[row] = sine;
    if (Math.abs(cosine) > NODE) cosines[row] = cosine;
  }
  return [sines, cosines];
}

/** The same regression in fewer rows than it has columns. */
function shorten(design: Design): Design {
  if (design[0].length < design.length) return design;
  const { triangle } = reduceRegression(design.slice(0, -1), design[design.length - 1]);
  return design.map((_, column) => Float64Array.from(triangle, (line) => line[column]));
}

/** Adds `max(0, progress - knot)` for each knot. The design begins with the ones and the progress. */
function withHinges(design: Design, knots: readonly number[], knotsBehind: number): Design {
  const [ones, progress] = design;
  const hinges = knots.map((knot, position) =>
    progress.map((share, row) => (position < knotsBehind ? share - knot * ones[row] : 0)),
  );
  return [...design.slice(0, -1), ...hinges, ...design.slice(-1)];
}

/** The penalty is one more row for each slope change, which pulls it towards 0. */
function ridgeRows(termCount: number, knotCount: number, penalty: number): Design {
  const design = Array.from({ length: termCount + knotCount + 1 }, () => new Float64Array(knotCount));
  for (let knot = 0; knot < knotCount; knot++) design[termCount + knot][knot] = Math.sqrt(penalty);
  return design;
}

/** Least squares over the rows of all parts. */
function solve(parts: readonly Design[]): Float64Array {
  const whole = parts[0].map((_, column) => Float64Array.from(parts.flatMap((part) => [...part[column]])));
  return solveReduced(reduceRegression(whole.slice(0, -1), whole[whole.length - 1])).coefficients;
}
