import { type Block, checkMinPeriods, defineFeature, option, RollingWindow } from "../../../src/authoring.js";

export function typicalValue(block: Block, window: RollingWindow, out = block.scratch()): Float64Array {
  const input = block.inputs[0];
  const high = window.push(block, input).max();
  const low = window.min();
  for (let row = 0; row < block.length; row++) out[row] = (high[row] + low[row] + input[row]) / 3;
  return out;
}

/**
 * `(maximum + minimum + x) / 3`, over a window of one column.
 *
 * Warm-up: `minPeriods` rows.
 *
 * Missing values: NaN on a missing row, and while the window lacks `minPeriods`.
 *
 * @example
 * new TypicalValue({ lookbackPeriod: 2 }).fit([1, 4, 1]).column("value__typical_2"); // => [NaN, 3, 2]
 */
export class TypicalValue extends defineFeature({
  type: "TypicalValue",
  summary: "The mean of a window's maximum, its minimum and this row's value.",
  options: {
    lookbackPeriod: option.count("The rows in the window.", { default: 6 }),
    minPeriods: option.count("The non-missing values that it needs. By default, all.", {
      min: 0,
      optional: true,
    }),
  },
  check: (options) => checkMinPeriods(options, "minPeriods", options.lookbackPeriod),
  name: ({ lookbackPeriod }) => `typical_${lookbackPeriod}`,
  warmUp: ({ lookbackPeriod, minPeriods }) => Math.max(1, minPeriods ?? lookbackPeriod),
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ window: new RollingWindow(options.lookbackPeriod, options.minPeriods) }),
  run(block, { window }) {
    typicalValue(block, window, block.outputs[0]);
  },
}) {}
