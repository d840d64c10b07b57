import { approach, type Block, defineFeature, option } from "../../src/authoring.js";

const OUTPUTS = ["level", "variance"];

/** NaN before the first non-missing value. */
type Estimate = { level: number; variance: number };

interface LocalLevel {
  readonly stepVariance: number;
  readonly observationVariance: number;
  /** The level before the first value is seen; by default that value. */
  readonly priorLevel: number | undefined;
  /** How far the first value pulls the level away from there. */
  readonly firstGain: number;
}

function noEstimate(): Estimate {
  return { level: Number.NaN, variance: Number.NaN };
}

function track(block: Block, estimate: Estimate, { prepared }: { readonly prepared: LocalLevel }): void {
  const { stepVariance, observationVariance, priorLevel, firstGain } = prepared;
  const input = block.inputs[0];
  const levels = block.outputs[0];
  const variances = block.outputs[1];
  let { level, variance } = estimate;
  for (let row = 0; row < block.length; row++) {
    const value = input[row];
    variance += stepVariance;
    if (!Number.isNaN(value)) {
      const isFirst = Number.isNaN(level);
      const gain = isFirst ? firstGain : variance / (variance + observationVariance);
      if (isFirst) level = priorLevel ?? value;
      level = approach(level, value, gain);
      // The same as `variance * (1 - gain)`, which loses digits when the gain is near 1.
      variance = gain * observationVariance;
    }
    levels[row] = level;
    variances[row] = variance;
  }
  estimate.level = level;
  estimate.variance = variance;
}

/**
 * Tracks a level m that moves as a random walk and is seen through noise. It starts at the first non-missing value,
 * with the variance `P = R`. On each later row `P += Q`; then `K = P / (P + R)`, `m += K (x - m)` and
 * `P *= 1 - K`. The outputs are `level` m and `variance` P. There is no smoothed output, as it would read later rows.
 *
 * Warm-up: none.
 *
 * Missing values: NaN before the first non-missing value. After it, a missing row keeps the level and adds Q to the
 * variance.
 *
 * @example
 * const tracked = new KalmanFilter().fit([10, 13, NaN]);
 * tracked.column("value__kalman__level"); // => [10, 12, 12]
 * tracked.column("value__kalman__variance"); // => [1, 2 / 3, 5 / 3]
 */
export class KalmanFilter extends defineFeature({
  type: "KalmanFilter",
  summary: "The level behind a noisy series, and the variance of that estimate.",
  options: {
    processVariance: option.number("Q, the variance of the level's steps.", { min: 0, default: 1 }),
    observationVariance: option.number("R, the variance of the noise.", { above: 0, default: 1 }),
  },
  name: () => "kalman",
  outputs: () => OUTPUTS,
  infallible: true,
  fixedState: true,
  prepare: ({ options }): LocalLevel => ({
    stepVariance: options.processVariance,
    observationVariance: options.observationVariance,
    priorLevel: undefined,
    firstGain: 1,
  }),
  state: noEstimate,
  run: track,
}) {}

/**
 * The unscented filter for a level that moves by `sin(w)`, where w has the variance Q, and is seen through noise
 * of the variance R. Six sigma points of equal weight lie `sqrt(3)` standard deviations along the axes of the
 * level, w and the noise. For this model they give exactly the recursion of `KalmanFilter`, with
 * `sin(sqrt(3Q))² / 3` in place of Q. The first non-missing value corrects `initialMean` and `initialVariance`, with no
 * step before it. The outputs are `level` and `variance`.
 *
 * Warm-up: none.
 *
 * Missing values: NaN before the first non-missing value. After it, a missing row keeps the level, and the variance
 * grows.
 *
 * @example
 * const filter = new UnscentedKalmanFilter({ initialMean: 0, initialVariance: 3, observationVariance: 1 });
 * filter.update({ x: 8 }); // => { x__ukf__level: 6, x__ukf__variance: 0.75 }
 */
export class UnscentedKalmanFilter extends defineFeature({
  type: "UnscentedKalmanFilter",
  summary: "The level behind a noisy series whose steps are bounded, and the variance of that estimate.",
  options: {
    processVariance: option.number("Q, the variance of w.", { min: 0, default: 1 }),
    observationVariance: option.number("R, the variance of the noise.", { above: 0, default: 0.1 }),
    initialMean: option.number("The level before the first row. By default, the first non-missing value.", {
      optional: true,
    }),
    initialVariance: option.number("The variance of that level.", { min: 0, default: 1 }),
  },
  name: () => "ukf",
  outputs: () => OUTPUTS,
  infallible: true,
  fixedState: true,
  prepare: ({
    options: { processVariance, observationVariance, initialMean, initialVariance },
  }): LocalLevel => ({
    stepVariance: Math.sin(Math.sqrt(3 * processVariance)) ** 2 / 3,
    observationVariance,
    priorLevel: initialMean,
    firstGain: initialVariance / (initialVariance + observationVariance),
  }),
  state: noEstimate,
  run: track,
}) {}
