import { defineFeature, option } from "../../src/authoring.js";
import { createSmoothedAverage } from "./ema.js";

/**
 * Starts at the mean of the first n non-missing values. Each later one moves it by `(x - y) / n`.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row repeats the last output, and adds no decay.
 *
 * @example
 * new SmoothedMovingAverage({ lookbackPeriod: 2 }).fit([2, 4, 7]).column("value__smma_2"); // => [NaN, 3, 5]
 */
export class SmoothedMovingAverage extends defineFeature({
  type: "SmoothedMovingAverage",
  summary: "Wilder's smoothed moving average (SMMA).",
  options: { lookbackPeriod: option.count("The n of the formula.", { default: 4 }) },
  name: ({ lookbackPeriod }) => `smma_${lookbackPeriod}`,
  warmUp: ({ lookbackPeriod }) => lookbackPeriod,
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ average: createSmoothedAverage(options.lookbackPeriod) }),
  run(block, { average }) {
    average.run(block, block.inputs[0], block.outputs[0]);
  },
}) {}
