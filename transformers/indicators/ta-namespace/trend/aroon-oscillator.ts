import { RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, periodOption } from "../../common/index.js";

/**
 * `aroonUp - aroonDown`. `aroonUp` is `100 (n - k) / n`, where k counts the bars since the highest high of the
 * last n + 1; `aroonDown` does the same for the lowest low. Of equal extremes the newest counts, so a flat series
 * gives 100 on both sides.
 *
 * Warm-up: one row more than the longer period.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [5, 9, 7], low: [1, 4, 3] };
 * new ta.AroonOscillator({ upPeriod: 2, downPeriod: 2 }).fit(bars).column("aroon_2"); // => [NaN, NaN, 50]
 */
export class AroonOscillator extends defineIndicator({
  type: "ta.AroonOscillator",
  summary: "How much more recent the highest high is than the lowest low, from -100 to 100.",
  reads: ["high", "low"],
  options: {
    upPeriod: periodOption(25, "The n for the highs."),
    downPeriod: periodOption(25, "The n for the lows."),
  },
  name: ({ upPeriod }) => `aroon_${upPeriod}`,
  warmUp: ({ upPeriod, downPeriod }) => Math.max(upPeriod, downPeriod) + 1,
  outputs: () => ["", "aroonUp", "aroonDown"],
  state: ({ options }) => ({
    highs: new RollingWindow(options.upPeriod + 1),
    lows: new RollingWindow(options.downPeriod + 1),
  }),
  run(block, { highs, lows }, { options: { upPeriod, downPeriod } }) {
    const sinceHigh = highs.push(block, block.inputs[0]).rowsSinceMax("newest");
    const sinceLow = lows.push(block, block.inputs[1]).rowsSinceMin("newest");
    const [out, up, down] = block.outputs;
    for (let row = 0; row < block.length; row++) {
      up[row] = (100 * (upPeriod - sinceHigh[row])) / upPeriod;
      down[row] = (100 * (downPeriod - sinceLow[row])) / downPeriod;
      out[row] = up[row] - down[row];
    }
  },
}) {}
