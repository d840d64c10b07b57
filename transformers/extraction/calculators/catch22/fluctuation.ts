// Fluctuation analysis: the scale at which the fluctuation's growth changes its slope.

import { fitLine } from "../../../../src/math/least-squares.js";
import { keptBySize } from "../../numerics/by-size.js";
import { scratch } from "../../numerics/scratch.js";
import type { Series } from "../../series.js";
import { onScores } from "./scores.js";

const SMALLEST_SCALE = 5;
const SCALE_STEPS = 50;
const FEWEST_ON_A_LINE = 6;

type Measure = "range" | "residuals";

const scalesFor = keptBySize((length) => {
  const growth = Math.floor(length / 2) / SMALLEST_SCALE;
  const all = Array.from({ length: SCALE_STEPS }, (_, step) =>
    Math.round(SMALLEST_SCALE * growth ** (step / (SCALE_STEPS - 1))),
  );
  const scales = [...new Set(all)];
  return { scales, logScales: Float64Array.from(scales, Math.log) };
});

/** The running sum of every `stride`-th value. */
function profileOf(values: Float64Array, stride: number): Float64Array {
  const profile = scratch(Math.floor(values.length / stride));
  let total = 0;
  for (let i = 0; i < profile.length; i++) profile[i] = total += values[i * stride];
  return profile;
}

/** The root mean square, over whole boxes of `size` points, of what each box's least-squares line leaves. */
function fluctuation(profile: Float64Array, size: number, measure: Measure): number {
  const middle = (size - 1) / 2;
  const positionSquares = (size * (size * size - 1)) / 12;
  const boxes = Math.floor(profile.length / size);
  let total = 0;
  for (let start = 0; start < boxes * size; start += size) {
    let sum = 0;
    let moment = 0;
    for (let i = 0; i < size; i++) {
      sum += profile[start + i];
      moment += (i - middle) * profile[start + i];
    }
    const slope = moment / positionSquares;
    const intercept = sum / size - slope * middle;
    let squares = 0;
    let lowest = Number.POSITIVE_INFINITY;
    let highest = Number.NEGATIVE_INFINITY;
    for (let i = 0; i < size; i++) {
      const residual = profile[start + i] - (intercept + slope * i);
      squares += residual * residual;
      if (residual < lowest) lowest = residual;
      if (residual > highest) highest = residual;
    }
    total += measure === "range" ? (highest - lowest) ** 2 : squares / size;
  }
  return Math.sqrt(total / boxes);
}

function residualNorm(xs: Float64Array, ys: Float64Array, from: number, to: number): number {
  const { slope, intercept } = fitLine(ys.subarray(from, to), xs.subarray(from, to));
  let squares = 0;
  for (let i = from; i < to; i++) squares += (ys[i] - (intercept + slope * xs[i])) ** 2;
  return Math.sqrt(squares);
}

/** The share of the scales up to the point where two lines fit best. That point is on both. */
function bend({ values, length }: Series, stride: number, measure: Measure): number {
  const { scales, logScales } = scalesFor(length);
  const count = scales.length;
  if (count < 2 * FEWEST_ON_A_LINE) return 0;
  const profile = profileOf(values, stride);
  const logs = scratch(count);
  for (let at = 0; at < count; at++) logs[at] = Math.log(fluctuation(profile, scales[at], measure));
  // A fluctuation of 0 makes every cost NaN, and leaves the first point.
  let best = 1;
  let leastCost = Number.POSITIVE_INFINITY;
  for (let point = FEWEST_ON_A_LINE; point <= count - FEWEST_ON_A_LINE; point++) {
    const cost = residualNorm(logScales, logs, 0, point) + residualNorm(logScales, logs, point - 1, count);
    if (cost < leastCost) [best, leastCost] = [point, cost];
  }
  return best / count;
}

/** Where the rescaled range changes its growth, as a share of the scales; 0 below 32 values. */
export const scFluctAnal2Rsrangefit501LogiPropR1 = onScores(
  "sc_fluct_anal_2_rsrangefit_50_1_logi_prop_r1",
  (scores) => bend(scores, 1, "range"),
);

/** The same for the detrended fluctuation of every second value. */
export const scFluctAnal2Dfa5012LogiPropR1 = onScores("sc_fluct_anal_2_dfa_50_1_2_logi_prop_r1", (scores) =>
  bend(scores, 2, "residuals"),
);
