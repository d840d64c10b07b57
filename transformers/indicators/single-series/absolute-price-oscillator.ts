import { defineFeature, subtract } from "../../../src/authoring.js";
import { checkOscillator, createOscillator, oscillatorOptions, oscillatorWarmUp } from "./oscillator.js";

/**
 * `F - S`, where F and S are the `ExponentialMovingFeature` with the fast and the slow span. With the periods
 * 12 and 26 it is the MACD line.
 *
 * Warm-up: that of the slower stage; 1 row by default.
 *
 * Missing values: the row repeats the last output.
 *
 * @example
 * const apo = new AbsolutePriceOscillator({ fastPeriod: 1, slowPeriod: 3 });
 * apo.fit([2, 4, 8]).column("value__apo_1_3"); // => [0, 1, 2.5]
 */
export class AbsolutePriceOscillator extends defineFeature({
  type: "AbsolutePriceOscillator",
  summary: "A fast exponential average minus a slow one (APO).",
  options: oscillatorOptions(2, 5),
  check: checkOscillator,
  name: ({ fastPeriod, slowPeriod }) => `apo_${fastPeriod}_${slowPeriod}`,
  warmUp: oscillatorWarmUp,
  infallible: true,
  fixedState: true,
  state: ({ options }) => createOscillator(options),
  run(block, { fast, slow }) {
    const input = block.inputs[0];
    subtract(block, fast.run(block, input), slow.run(block, input), block.outputs[0]);
  },
}) {}
