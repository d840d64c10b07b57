import { checkMinPeriods, option, RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, Lag, periodOption } from "../../common/index.js";

const UNDECIDED = 50;

/**
 * A change continues the one before if both have the same sign, and reverses it if their signs are opposite. Over the
 * last `fullPeriod` such pairs, the output is `100 continuations / (continuations + reversals)`. It is 50 while half
 * of the pairs or more have a change of 0, as on a flat series.
 *
 * Warm-up: `minPeriod + 2` rows, or `fullPeriod + 3` without that option.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const momersion = new ta.Momersion({ minPeriod: 2, fullPeriod: 4 });
 * momersion.fit({ close: [1, 2, 3, 4, 3, 2] }).column("close__momersion_4"); // => [NaN, NaN, NaN, 100, 200 / 3, 75]
 */
export class Momersion extends defineIndicator({
  type: "ta.Momersion",
  summary: "The percentage of moves that continued the move before them.",
  options: {
    minPeriod: option.count("The pairs from which on there is an output.", { optional: true }),
    fullPeriod: periodOption(250, "The pairs of changes in the window."),
  },
  check: (options) => checkMinPeriods(options, "minPeriod", options.fullPeriod),
  name: ({ fullPeriod }) => `momersion_${fullPeriod}`,
  warmUp: ({ minPeriod, fullPeriod }) => (minPeriod ?? fullPeriod + 1) + 2,
  state: ({ options }) => ({
    values: new Lag(1),
    changes: new Lag(1),
    continuations: new RollingWindow(options.fullPeriod, 1),
    reversals: new RollingWindow(options.fullPeriod, 1),
  }),
  run(block, { values, changes, continuations, reversals }) {
    const change = values.change(block, block.inputs[0]);
    const before = changes.run(block, change);
    const continues = block.scratch();
    const reverses = block.scratch();
    for (let row = 0; row < block.length; row++) {
      const agreement = Math.sign(change[row]) * Math.sign(before[row]);
      continues[row] = Math.max(0, agreement);
      reverses[row] = Math.max(0, -agreement);
    }
    const continued = continuations.push(block, continues).sum();
    const reversed = reversals.push(block, reverses).sum();
    const pairs = continuations.count();
    const out = block.outputs[0];
    for (let row = 0; row < block.length; row++) {
      const moved = continued[row] + reversed[row];
      out[row] = 2 * moved > pairs[row] ? (100 * continued[row]) / moved : UNDECIDED;
    }
  },
}) {}
