import { defineFeature, option, RollingWindow } from "../../../src/authoring.js";
import { createStrength, relativeStrength } from "./relative-strength-index.js";

/**
 * `tanh(WMA((RSI - 50) / 10))`, where RSI is the `RelativeStrengthIndex` and WMA is the linearly weighted
 * mean of those of its last values that exist.
 *
 * Warm-up: that of the RSI, `lookbackPeriod + 1` rows.
 *
 * Missing values: the RSI repeats itself over a gap.
 *
 * @example
 * const fisher = new InverseFisherRelativeStrengthIndex({ lookbackPeriod: 2 });
 * fisher.fit([1, 4, 3]).column("value__fisher_rsi_2"); // => [NaN, NaN, Math.tanh(2.5)]
 */
export class InverseFisherRelativeStrengthIndex extends defineFeature({
  type: "InverseFisherRelativeStrengthIndex",
  summary: "A smoothed RSI squeezed towards -1 and 1.",
  options: {
    lookbackPeriod: option.count("The period of the RSI.", { default: 8 }),
    lookbackForInverseFisher: option.count("The rows of the weighted mean.", { default: 8 }),
  },
  name: ({ lookbackPeriod }) => `fisher_rsi_${lookbackPeriod}`,
  warmUp: ({ lookbackPeriod }) => lookbackPeriod + 1,
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({
    strength: createStrength(options.lookbackPeriod),
    window: new RollingWindow(options.lookbackForInverseFisher, 1),
  }),
  run(block, { strength, window }) {
    const centered = relativeStrength(block, strength);
    for (let row = 0; row < block.length; row++) centered[row] = (centered[row] - 50) / 10;
    const out = window.push(block, centered).linearMean(block.outputs[0]);
    for (let row = 0; row < block.length; row++) out[row] = Math.tanh(out[row]);
  },
}) {}
