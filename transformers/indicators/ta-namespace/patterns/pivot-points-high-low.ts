import {
  type Block,
  option,
  type ParsedOptions,
  RecordKernel,
  RollingWindow,
} from "../../../../src/authoring.js";
import { defineIndicator, Lag, periodOption } from "../../common/index.js";
import { LatestPivot, PIVOT_OUTPUTS } from "./latest-pivot.js";

const BOTH = 2;

const OPTIONS = {
  surroundingBarsCount: periodOption(10, "The bars on each side that a pivot must stand out from."),
  surroundingBarsCountForHighPoint: option.count("The same, for highs alone.", { optional: true }),
  surroundingBarsCountForLowPoint: option.count("The same, for lows alone.", { optional: true }),
  lastStoredValues: option.count("Has no effect: every pivot is in the outputs.", { default: 100 }),
  strict: option.flag("Whether a tie with a surrounding bar rules a pivot out.", { default: true }),
};

function reaches(options: ParsedOptions<typeof OPTIONS>): { high: number; low: number } {
  return {
    high: options.surroundingBarsCountForHighPoint ?? options.surroundingBarsCount,
    low: options.surroundingBarsCountForLowPoint ?? options.surroundingBarsCount,
  };
}

/** Finds the prices that stand out from `reach` bars on each side: highs for the side 1, lows for -1. */
class PivotFinder extends RecordKernel {
  protected readonly state: { prices: Lag; window: RollingWindow; extremes: Lag; latest: LatestPivot };

  constructor(
    private readonly side: 1 | -1,
    private readonly reach: number,
    private readonly isStrict: boolean,
  ) {
    super();
    this.state = {
      prices: new Lag(reach),
      window: new RollingWindow(reach),
      extremes: new Lag(reach + 1),
      latest: new LatestPivot(),
    };
  }

  /** Writes the latest pivot's price and age. So the age equals `reach` on the row that confirms one. */
  run(block: Block, input: Float64Array, pivots: Float64Array, ages: Float64Array): void {
    const { side, reach, isStrict } = this;
    const { prices, window, extremes, latest } = this.state;
    const candidate = prices.run(block, input);
    window.push(block, input);
    const after = side === 1 ? window.max() : window.min();
    const before = extremes.run(block, after);
    for (let row = 0; row < block.length; row++) {
      const lead = side * candidate[row] - Math.max(side * before[row], side * after[row]);
      if (isStrict ? lead > 0 : lead >= 0) latest.moveTo(candidate[row], reach);
      latest.report(row, pivots, ages);
    }
  }
}

/**
 * A high pivot is a bar whose high is above those of the k bars on each side, and a low pivot mirrors it. That
 * is known only k bars later, and is written on that row: no earlier row is ever changed. Flat bars have no
 * pivot, or with `strict: false` are all both.
 *
 * - The main output is 1 on the row that confirms a high, -1 for a low, 2 for both, and otherwise 0.
 * - `highPivot` and `lowPivot` are the prices of the latest confirmed pivot of each kind.
 *   `periodsSinceHighPivot` and `periodsSinceLowPivot` say how many bars ago they lie.
 *
 * Warm-up: 2 k + 1 rows, for the larger k. The outputs on a kind of pivot are NaN until there is one.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars), and does not count towards an age.
 *
 * @example
 * const bars = { high: [11, 15, 13, 12, 14], low: [9, 12, 11, 8, 10] };
 * const pivots = new ta.PivotPointsHighLow({ surroundingBarsCount: 1 }).fit(bars);
 * pivots.column("pphl_1_1"); // => [NaN, NaN, 1, 0, -1]
 * pivots.column("pphl_1_1__highPivot"); // => [NaN, NaN, 15, 15, 15]
 * pivots.column("pphl_1_1__periodsSinceHighPivot"); // => [NaN, NaN, 1, 2, 3]
 */
export class PivotPointsHighLow extends defineIndicator({
  type: "ta.PivotPointsHighLow",
  summary: "The bars that stand out from their neighbours on both sides (PPHL).",
  reads: ["high", "low"],
  options: OPTIONS,
  name: (options) => `pphl_${reaches(options).high}_${reaches(options).low}`,
  warmUp: (options) => 2 * Math.max(reaches(options).high, reaches(options).low) + 1,
  outputs: () => ["", ...PIVOT_OUTPUTS],
  prepare: ({ options }) => reaches(options),
  state: ({ options: { strict }, prepared: reach }) => ({
    highs: new PivotFinder(1, reach.high, strict),
    lows: new PivotFinder(-1, reach.low, strict),
  }),
  run(block, { highs, lows }, { prepared: reach }) {
    const [main, highPivot, sinceHigh, lowPivot, sinceLow] = block.outputs;
    highs.run(block, block.inputs[0], highPivot, sinceHigh);
    lows.run(block, block.inputs[1], lowPivot, sinceLow);
    for (let row = 0; row < block.length; row++) {
      const isHigh = sinceHigh[row] === reach.high;
      const isLow = sinceLow[row] === reach.low;
      main[row] = isHigh && isLow ? BOTH : Number(isHigh) - Number(isLow);
    }
  },
}) {}
