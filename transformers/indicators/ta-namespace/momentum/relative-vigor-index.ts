import { type Block, History, subtract } from "../../../../src/authoring.js";
import {
  AverageChain,
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  periodOption,
  quotient,
} from "../../common/index.js";

const EARLIER_ROWS = 3;

/** `(z + 2 z[1] + 2 z[2] + z[3]) / 6`. */
class SymmetricAverage extends History {
  constructor() {
    super(EARLIER_ROWS);
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { values, first, oldest } = this.push(block, input);
    for (let row = 0, at = first; row < block.length; row++, at++) {
      if (at - EARLIER_ROWS < oldest) out[row] = Number.NaN;
      else out[row] = (values[at] + 2 * (values[at - 1] + values[at - 2]) + values[at - 3]) / 6;
    }
    return out;
  }
}

/**
 * `MA(w(C - O)) / MA(w(H - L))`, where `w(z) = (z + 2 z[1] + 2 z[2] + z[3]) / 6`. `signal` is w of the main output.
 * Flat bars give 0.
 *
 * Warm-up: three rows more than the average's, and three more again for `signal`; n + 3 and n + 6 by default.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { open: [1, 1, 1, 1], high: [4, 4, 4, 4], low: [0, 0, 0, 0], close: [2, 3, 4, 2] };
 * new ta.RelativeVigorIndex({ period: 1 }).fit(bars).column("rvi_1"); // => [NaN, NaN, NaN, 0.5]
 */
export class RelativeVigorIndex extends defineIndicator({
  type: "ta.RelativeVigorIndex",
  summary: "The bars' smoothed bodies as a fraction of their smoothed ranges (RVI).",
  reads: ["open", "high", "low", "close"],
  options: { period: periodOption(10, "The period of both averages."), type: averageOption("simple") },
  name: ({ period }) => `rvi_${period}`,
  firstRow: ({ period, type }) => averageWarmUp(type, period) + EARLIER_ROWS - 1,
  warmUp: ({ period, type }) => averageWarmUp(type, period) + 2 * EARLIER_ROWS,
  outputs: () => ["", "signal"],
  state: ({ options: { period, type } }) => ({
    body: new AverageChain(new SymmetricAverage(), createAverage(type, period)),
    range: new AverageChain(new SymmetricAverage(), createAverage(type, period)),
    signal: new SymmetricAverage(),
  }),
  run(block, { body, range, signal }) {
    const [open, high, low, close] = block.inputs;
    const bodies = body.run(block, subtract(block, close, open));
    const ranges = range.run(block, subtract(block, high, low));
    signal.run(block, quotient(block, 1, bodies, ranges, 0, block.outputs[0]), block.outputs[1]);
  },
}) {}
