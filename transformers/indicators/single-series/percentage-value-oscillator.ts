import { defineFeature, divide, subtract } from "../../../src/authoring.js";
import {
  checkSmoothedOscillator,
  createSmoothedOscillator,
  oscillatorOptions,
  SMOOTHING_OPTION,
  smoothedOscillatorWarmUp,
} from "./oscillator.js";

/**
 * The exponential mean of `(F - S) / S`, with F and S as in `AbsolutePriceOscillator`. It is a fraction, not
 * multiplied by 100.
 *
 * Warm-up: the oscillator's and the smoothing's, added up; 1 row by default.
 *
 * Missing values: F and S repeat themselves over a gap. A row whose S is 0 repeats the last output.
 *
 * @example
 * const pvo = new PercentageValueOscillator({ fastPeriod: 1, slowPeriod: 3, smoothingPeriod: 3 });
 * pvo.fit([2, 6]).column("value__pvo_1_3"); // => [0, 0.25]
 */
export class PercentageValueOscillator extends defineFeature({
  type: "PercentageValueOscillator",
  summary: "The smoothed gap between a fast and a slow average, as a fraction of the slow one (PVO).",
  options: { ...oscillatorOptions(4, 8), ...SMOOTHING_OPTION },
  check: checkSmoothedOscillator,
  name: ({ fastPeriod, slowPeriod }) => `pvo_${fastPeriod}_${slowPeriod}`,
  warmUp: smoothedOscillatorWarmUp,
  infallible: true,
  fixedState: true,
  state: ({ options }) => createSmoothedOscillator(options),
  run(block, { fast, slow, smoothing }) {
    const base = slow.run(block, block.inputs[0]);
    const gap = subtract(block, fast.run(block, block.inputs[0]), base);
    smoothing.run(block, divide(block, gap, base), block.outputs[0]);
  },
}) {}
