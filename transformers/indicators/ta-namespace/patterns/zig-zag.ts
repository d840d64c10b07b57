import { option } from "../../../../src/authoring.js";
import { defineIndicator, periodOption } from "../../common/index.js";
import { compare } from "../../common/rounding.js";
import { LatestPivot, PIVOT_OUTPUTS } from "./latest-pivot.js";

const HIGH = 1;
const LOW = -1;

/**
 * Follows the price from swing to swing. The first bar's low is a low pivot. A pivot moves on with each bar that
 * matches or passes it. Once it is `minTrendLength` bars old (one more for the first), a bar that reaches
 * `sensitivity` of its price the other way confirms it and starts a pivot of the other kind. Flat bars stay on
 * the pivot they have. Unlike the line on a chart, no earlier row is ever redrawn.
 *
 * - The main output is the price of the current pivot, which may still move. `pivotType` is 1 for a high and -1
 *   for a low.
 * - `confirmed` is 1 on the row that makes a high final, -1 for a low, and otherwise 0.
 * - `highPivot` and `lowPivot` are the prices of the latest pivot of each kind. `periodsSinceHighPivot` and
 *   `periodsSinceLowPivot` say how many bars ago they lie.
 *
 * Warm-up: `minTrendLength` + 1 rows. The two outputs on highs are NaN until the first turn.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars), and does not count towards an age.
 *
 * @example
 * const bars = { high: [101, 103, 120, 118, 110], low: [100, 101, 115, 112, 105] };
 * const swings = new ta.ZigZag({ sensitivity: 0.1, name: "z" }).fit(bars);
 * swings.column("z"); // => [NaN, 100, 120, 120, 105]
 * swings.column("z__confirmed"); // => [NaN, 0, -1, 0, 1]
 * swings.column("z__periodsSinceHighPivot"); // => [NaN, NaN, 0, 1, 2]
 */
export class ZigZag extends defineIndicator({
  type: "ta.ZigZag",
  summary: "The turning points between swings of a minimum size (ZZ).",
  reads: ["high", "low"],
  options: {
    sensitivity: option.number("The move that makes a swing, as a fraction of the pivot's price.", {
      above: 0,
      below: 1,
      default: 0.05,
    }),
    minTrendLength: periodOption(1, "The bars that a pivot must stand before it can be confirmed."),
  },
  name: ({ sensitivity }) => `zigzag_${sensitivity}`,
  warmUp: ({ minTrendLength }) => minTrendLength + 1,
  outputs: () => ["", ...PIVOT_OUTPUTS, "pivotType", "confirmed"],
  state: ({ options }) => ({
    side: LOW,
    barsToWait: options.minTrendLength + 1,
    high: new LatestPivot(),
    low: new LatestPivot(),
  }),
  run(block, state, { options: { sensitivity, minTrendLength } }) {
    const [highs, lows] = block.inputs;
    const [main, highPivot, sinceHigh, lowPivot, sinceLow, pivotType, confirmed] = block.outputs;
    const { high, low } = state;
    let { side, barsToWait } = state;
    for (let row = 0; row < block.length; row++) {
      const { price } = side === HIGH ? high.state : low.state;
      const onward = side === HIGH ? highs[row] : lows[row];
      const back = side === HIGH ? lows[row] : highs[row];
      const turns = barsToWait === 0 && side * compare(back, price * (1 - side * sensitivity)) <= 0;
      confirmed[row] = turns ? side : 0;
      if (turns) side = -side;

      const pivot = side === HIGH ? high : low;
      if (Number.isNaN(price)) {
        pivot.moveTo(onward, 0);
      } else if (turns || side * (onward - price) >= 0) {
        pivot.moveTo(turns ? back : onward, 0);
        barsToWait = minTrendLength;
      }
      if (barsToWait > 0) barsToWait--;

      main[row] = pivot.state.price;
      pivotType[row] = side;
      high.report(row, highPivot, sinceHigh);
      low.report(row, lowPivot, sinceLow);
    }
    state.side = side;
    state.barsToWait = barsToWait;
  },
}) {}
