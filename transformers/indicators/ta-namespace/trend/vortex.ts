import { RollingWindow } from "../../../../src/authoring.js";
import {
  defineIndicator,
  distance,
  Lag,
  midpoint,
  periodOption,
  quotient,
  TrueRanges,
} from "../../common/index.js";

/**
 * With sums over the last n bars, `plusVortex = sum |H - L[1]| / sum TR` and `minusVortex = sum |L - H[1]| / sum TR`,
 * where TR is the true range. The main output is their mean. A flat window gives 0.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [10, 13], low: [8, 11], close: [9, 12] };
 * const vortex = new ta.Vortex({ period: 1 }).fit(bars);
 * vortex.toRows()[1]; // => { vortex_1: 0.75, vortex_1__plusVortex: 1.25, vortex_1__minusVortex: 0.25 }
 */
export class Vortex extends defineIndicator({
  type: "ta.Vortex",
  summary: "The upward and the downward movement between bars, each as a fraction of the true range (VTX).",
  reads: ["high", "low", "close"],
  options: { period: periodOption(14) },
  name: ({ period }) => `vortex_${period}`,
  warmUp: ({ period }) => period + 1,
  outputs: () => ["", "plusVortex", "minusVortex"],
  state: ({ options: { period } }) => ({
    lastHigh: new Lag(1),
    lastLow: new Lag(1),
    trueRanges: new TrueRanges("missing"),
    ranges: new RollingWindow(period),
    rises: new RollingWindow(period),
    falls: new RollingWindow(period),
  }),
  run(block, { lastHigh, lastLow, trueRanges, ranges, rises, falls }) {
    const [high, low] = block.inputs;
    const [out, plus, minus] = block.outputs;
    const range = ranges.push(block, trueRanges.run(block)).sum();
    rises.push(block, distance(block, high, lastLow.run(block, low)));
    falls.push(block, distance(block, low, lastHigh.run(block, high)));
    quotient(block, 1, rises.sum(), range, 0, plus);
    quotient(block, 1, falls.sum(), range, 0, minus);
    midpoint(block, plus, minus, out);
  },
}) {}
