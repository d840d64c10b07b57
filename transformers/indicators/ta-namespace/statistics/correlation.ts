import { type Block, option, PairedWindow, RecordKernel } from "../../../../src/authoring.js";
import { dot } from "../../../../src/math/linear.js";
import { correlationOfSums } from "../../../../src/math/pearson.js";
import { defineIndicator, periodOption } from "../../common/index.js";

/** The last n values, oldest first, and the rank of each. A new value costs O(n). */
class RankedWindow extends RecordKernel {
  /** A rank is the number of values below minus the number above, so ties share one and the mean is 0. */
  readonly state: { values: Float64Array; ranks: Float64Array };

  constructor(period: number) {
    super();
    this.state = { values: new Float64Array(period).fill(Number.NaN), ranks: new Float64Array(period) };
  }

  slide(entering: number): Float64Array {
    const { values, ranks } = this.state;
    const last = values.length - 1;
    const leaving = values[0];
    let rank = 0;
    for (let at = 0; at < last; at++) {
      const value = values[at + 1];
      const order = orderOf(value, entering);
      values[at] = value;
      ranks[at] = ranks[at + 1] + order - orderOf(value, leaving);
      rank -= order;
    }
    values[last] = entering;
    ranks[last] = rank;
    return ranks;
  }
}

/** 1, 0 or -1, without a branch. 0 against the NaN of a window that is still filling. */
function orderOf(a: number, b: number): number {
  return +(a > b) - +(a < b);
}

class RankedPairs extends RecordKernel {
  protected readonly state: { x: RankedWindow; y: RankedWindow };

  constructor(period: number) {
    super();
    this.state = { x: new RankedWindow(period), y: new RankedWindow(period) };
  }

  correlation(block: Block, xs: Float64Array, ys: Float64Array, out: Float64Array): void {
    for (let row = 0; row < block.length; row++) {
      const x = this.state.x.slide(xs[row]);
      const y = this.state.y.slide(ys[row]);
      out[row] = correlationOfSums(dot(x, y), dot(x, x), dot(y, y));
    }
  }
}

/**
 * The correlation of the last n values of `columns: [target, reference]`: of the prices themselves, not of their
 * returns. Spearman's is that of their ranks, with ties averaged, and costs O(n) a row. It is 0 if either side is
 * flat.
 *
 * Warm-up: n rows.
 *
 * Missing values: a row that lacks either price is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const prices = { a: [1, 2, 9, 20], b: [10, 30, 20, 5] };
 * const ranks = new ta.Correlation({ columns: ["a", "b"], period: 3, correlationType: "spearman" });
 * ranks.fit(prices).column("corr_3"); // => [NaN, NaN, 0.5, -1]
 */
export class Correlation extends defineIndicator({
  type: "ta.Correlation",
  summary: "Pearson's or Spearman's correlation of two prices (C).",
  reads: "together",
  columnCount: { min: 2, max: 2 },
  options: {
    period: periodOption(20, undefined, 2),
    correlationType: option.choice("The kind of correlation.", ["pearson", "spearman"], {
      default: "pearson",
    }),
  },
  name: ({ period }) => `corr_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options: { period, correlationType } }) => ({
    pairs: correlationType === "pearson" ? new PairedWindow(period) : new RankedPairs(period),
  }),
  run(block, { pairs }) {
    const [target, reference] = block.inputs;
    const out = block.outputs[0];
    if (pairs instanceof PairedWindow) pairs.push(block, target, reference).correlation(out);
    else pairs.correlation(block, target, reference, out);
    for (let row = 0; row < block.length; row++) if (Number.isNaN(out[row])) out[row] = 0;
  },
}) {}
