// Fluctuation analysis: the scale at which the fluctuation's growth changes its slope.

import { fitLine } from "../../../../src/math/least-squares.js";
import { fluctuationsModule } from "../../../../src/wasm/generated/fluctuations.js";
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

/**
 * For each scale, the logarithm of the root mean square fluctuation in whole boxes of that many points. They are
 * cut from the running sum of every `stride`-th value.
 */
function logFluctuations(
  values: Float64Array,
  stride: number,
  scales: readonly number[],
  measure: Measure,
): Float64Array {
  const length = Math.floor(values.length / stride);
  const { exports, base, f64 } = fluctuationsModule.open(8 * 2 * length);
  const profile = f64.subarray(base / 8);
  for (let i = 0, total = 0; i < length; i++) profile[i] = total += values[i * stride];
  const logs = scratch(scales.length);
  for (const [at, size] of scales.entries()) {
    const boxes = Math.floor(length / size);
    const total = exports.sumFluctuations(base, size, boxes, measure === "range");
    logs[at] = Math.log(total / (measure === "range" ? boxes : boxes * size)) / 2;
  }
  return logs;
}

function residualNorm(xs: Float64Array, ys: Float64Array, from: number, to: number): number {
  const { slope, intercept } = fitLine(ys.subarray(from, to), xs.subarray(from, to));
  let squares = 0;
  for (let i = from; i < to; i++) squares += (ys[i] - (intercept + slope * xs[i])) ** 2;
  return Math.sqrt(squares);
}

/** The fraction of the scales up to the point where two lines fit best. That point is on both. */
function bend({ values, length }: Series, stride: number, measure: Measure): number {
  const { scales, logScales } = scalesFor(length);
  const count = scales.length;
  if (count < 2 * FEWEST_ON_A_LINE) return 0;
  const logs = logFluctuations(values, stride, scales, measure);
  // A fluctuation of 0 makes every cost NaN, and leaves the first point.
  let best = 1;
  let leastCost = Number.POSITIVE_INFINITY;
  for (let point = FEWEST_ON_A_LINE; point <= count - FEWEST_ON_A_LINE; point++) {
    const cost = residualNorm(logScales, logs, 0, point) + residualNorm(logScales, logs, point - 1, count);
    if (cost < leastCost) [best, leastCost] = [point, cost];
  }
  return best / count;
}

/** Where the rescaled range changes its growth, as a fraction of the scales; 0 below 32 values. */
export const scFluctAnal2Rsrangefit501LogiPropR1 = onScores(
  "sc_fluct_anal_2_rsrangefit_50_1_logi_prop_r1",
  (scores) => bend(scores, 1, "range"),
);

/** The same for the detrended fluctuation of every second value. */
export const scFluctAnal2Dfa5012LogiPropR1 = onScores("sc_fluct_anal_2_dfa_50_1_2_logi_prop_r1", (scores) =>
  bend(scores, 2, "residuals"),
);
