import {
  approach,
  type Block,
  type ExponentialAverage,
  isSettled,
  subtract,
} from "../../../../src/authoring.js";
import {
  type Average,
  type AverageType,
  averageOption,
  averageWarmUp,
  checkFastBeforeSlow,
  createAverage,
  defineIndicator,
  periodOption,
  quotient,
} from "../../common/index.js";

const OUTPUTS = ["", "fast", "slow", "signal", "histogram"];

const PERIOD_OPTIONS = {
  fastPeriod: periodOption(12, "The period of the fast average."),
  slowPeriod: periodOption(26, "The period of the slow average."),
};

const OSCILLATOR_OPTIONS = { ...PERIOD_OPTIONS, movingAverageType: averageOption("simple") };

type Periods = { fastPeriod: number; slowPeriod: number };
type Averages = { fast: Average; slow: Average; signal: Average };

function createAverages(
  type: AverageType,
  { fastPeriod, slowPeriod }: Periods,
  signalPeriod: number,
): Averages {
  return {
    fast: createAverage(type, fastPeriod),
    slow: createAverage(type, slowPeriod),
    signal: createAverage(type, signalPeriod),
  };
}

function warmUpOf(type: AverageType, slowPeriod: number, signalPeriod: number): number {
  return averageWarmUp(type, slowPeriod) + averageWarmUp(type, signalPeriod) - 1;
}

function writeSettledLines(
  block: Block,
  fast: ExponentialAverage,
  slow: ExponentialAverage,
  signal: ExponentialAverage,
): void {
  const input = block.inputs[0];
  const [lines, fasts, slows, signals, histogram] = block.outputs;
  let fastMean = fast.mean;
  let slowMean = slow.mean;
  let signalMean = signal.mean;
  for (let row = 0; row < block.length; row++) {
    const value = input[row];
    fasts[row] = fastMean = approach(fastMean, value, fast.alpha);
    slows[row] = slowMean = approach(slowMean, value, slow.alpha);
    const line = fastMean - slowMean;
    lines[row] = line;
    signals[row] = signalMean = approach(signalMean, line, signal.alpha);
    histogram[row] = line - signalMean;
  }
  fast.mean = fastMean;
  slow.mean = slowMean;
  signal.mean = signalMean;
}

function writeLines(block: Block, averages: Averages): void {
  if (isSettled(averages.fast) && isSettled(averages.slow) && isSettled(averages.signal)) {
    writeSettledLines(block, averages.fast, averages.slow, averages.signal);
    return;
  }
  const input = block.inputs[0];
  const [line, fast, slow, signal, histogram] = block.outputs;
  subtract(block, averages.fast.run(block, input, fast), averages.slow.run(block, input, slow), line);
  subtract(block, line, averages.signal.run(block, line, signal), histogram);
}

/**
 * The main output is `fast - slow`, two moving averages of the input. `signal` is the moving average of that line,
 * and `histogram` is the line minus the signal. A flat series gives 0.
 *
 * Warm-up: the slow average's and the signal's, minus 1; 34 rows by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const macd = new ta.MovingAverageConvergenceDivergence({ fastPeriod: 1, slowPeriod: 3, signalPeriod: 2 });
 * const lines = macd.fit({ close: [1, 2, 6, 7] }); // the slow average is 3, then 5
 * lines.column("close__macd_1_3"); // => [NaN, NaN, NaN, 2]
 * lines.column("close__macd_1_3__histogram"); // => [NaN, NaN, NaN, -0.5]
 */
export class MovingAverageConvergenceDivergence extends defineIndicator({
  type: "ta.MovingAverageConvergenceDivergence",
  summary: "A fast average minus a slow one, with its signal line and histogram (MACD).",
  options: {
    ...PERIOD_OPTIONS,
    signalPeriod: periodOption(9, "The period of the signal line."),
    type: averageOption("exponential", "The kind of all three averages."),
  },
  check: checkFastBeforeSlow,
  name: ({ fastPeriod, slowPeriod }) => `macd_${fastPeriod}_${slowPeriod}`,
  warmUp: ({ type, slowPeriod, signalPeriod }) => warmUpOf(type, slowPeriod, signalPeriod),
  outputs: () => OUTPUTS,
  state: ({ options }) => createAverages(options.type, options, options.signalPeriod),
  run: writeLines,
}) {}

/**
 * The `ta.MovingAverageConvergenceDivergence` with simple averages by default, and a signal as long as the slow
 * average. A flat series gives 0.
 *
 * Warm-up: twice the slow average's, minus 1.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const apo = new ta.AbsolutePriceOscillator({ fastPeriod: 1, slowPeriod: 2 });
 * apo.fit({ close: [1, 3, 7] }).column("close__apo_1_2"); // => [NaN, NaN, 2]
 */
export class AbsolutePriceOscillator extends defineIndicator({
  type: "ta.AbsolutePriceOscillator",
  summary: "A fast average minus a slow one (APO).",
  options: OSCILLATOR_OPTIONS,
  check: checkFastBeforeSlow,
  name: ({ fastPeriod, slowPeriod }) => `apo_${fastPeriod}_${slowPeriod}`,
  warmUp: ({ movingAverageType, slowPeriod }) => warmUpOf(movingAverageType, slowPeriod, slowPeriod),
  outputs: () => OUTPUTS,
  state: ({ options }) => createAverages(options.movingAverageType, options, options.slowPeriod),
  run: writeLines,
}) {}

/**
 * `100 (fast - slow) / slow`, and 0 where the slow average is 0. The other outputs are those of the
 * `ta.AbsolutePriceOscillator`, in the units of the input. A flat series gives 0.
 *
 * Warm-up: twice the slow average's, minus 1.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const ppo = new ta.PercentagePriceOscillator({ fastPeriod: 1, slowPeriod: 2 });
 * ppo.fit({ close: [1, 3, 7] }).column("close__ppo_1_2"); // => [NaN, NaN, 40]
 */
export class PercentagePriceOscillator extends defineIndicator({
  type: "ta.PercentagePriceOscillator",
  summary: "The gap between a fast and a slow average, in percent of the slow one (PPO).",
  options: OSCILLATOR_OPTIONS,
  check: checkFastBeforeSlow,
  name: ({ fastPeriod, slowPeriod }) => `ppo_${fastPeriod}_${slowPeriod}`,
  warmUp: ({ movingAverageType, slowPeriod }) => warmUpOf(movingAverageType, slowPeriod, slowPeriod),
  outputs: () => OUTPUTS,
  state: ({ options }) => createAverages(options.movingAverageType, options, options.slowPeriod),
  run(block, averages) {
    writeLines(block, averages);
    const [line, , slow] = block.outputs;
    quotient(block, 100, line, slow, 0, line);
  },
}) {}
