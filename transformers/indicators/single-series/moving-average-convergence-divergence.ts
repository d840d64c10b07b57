import { defineFeature, option, subtract } from "../../../src/authoring.js";
import { EMA_OPERATIONS } from "../../averages/ema.js";
import {
  checkSmoothedOscillator,
  createSmoothedOscillator,
  oscillatorOptions,
  SMOOTHING_OPTION,
  smoothedOscillatorWarmUp,
} from "./oscillator.js";

/**
 * The line is `AbsolutePriceOscillator`, and the signal is the line's `ExponentialMovingFeature`. The one
 * output is the **signal**, or line - signal with `returnHistogram`. For the line, use the oscillator.
 *
 * Warm-up: the line's and the signal's, added up; 1 row by default. `minPeriods` holds for the line only.
 *
 * Missing values: the line repeats itself over a gap, and the signal goes on closing in on it.
 *
 * @example
 * const macd = new MovingAverageConvergenceDivergence({ fastPeriod: 1, slowPeriod: 3, smoothingPeriod: 3 });
 * macd.fit([2, 4, 8]).column("value__macd_1_3"); // => [0, 0.5, 1.5]
 */
export class MovingAverageConvergenceDivergence extends defineFeature({
  type: "MovingAverageConvergenceDivergence",
  summary: "The signal or the histogram of the MACD.",
  options: {
    ...oscillatorOptions(12, 26),
    ...SMOOTHING_OPTION,
    smoothingOperation: option.choice("The statistic of the smoothing stage.", EMA_OPERATIONS, {
      default: "mean",
    }),
    returnHistogram: option.flag("Writes the line minus the signal.", { default: false }),
  },
  check: checkSmoothedOscillator,
  name: ({ fastPeriod, slowPeriod, returnHistogram }) =>
    `macd${returnHistogram ? "_histogram" : ""}_${fastPeriod}_${slowPeriod}`,
  warmUp: smoothedOscillatorWarmUp,
  infallible: true,
  fixedState: true,
  state: ({ options }) => createSmoothedOscillator(options),
  run(block, { fast, slow, smoothing }, { options }) {
    const input = block.inputs[0];
    const line = subtract(block, fast.run(block, input), slow.run(block, input));
    const signal = smoothing.run(block, line, block.outputs[0]);
    if (options.returnHistogram) subtract(block, line, signal, block.outputs[0]);
  },
}) {}
