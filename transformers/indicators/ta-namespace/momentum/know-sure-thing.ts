import type { ParsedOptions } from "../../../../src/authoring.js";
import {
  averageOption,
  averageWarmUp,
  createAverage,
  defineIndicator,
  Lag,
  periodOption,
} from "../../common/index.js";

const OPTIONS = {
  roc1Period: periodOption(10, "The bars of the first rate."),
  roc1MaPeriod: periodOption(10, "The period of its average."),
  roc2Period: periodOption(15, "The bars of the second rate."),
  roc2MaPeriod: periodOption(10, "The period of its average."),
  roc3Period: periodOption(20, "The bars of the third rate."),
  roc3MaPeriod: periodOption(10, "The period of its average."),
  roc4Period: periodOption(30, "The bars of the fourth rate."),
  roc4MaPeriod: periodOption(15, "The period of its average."),
  signalPeriod: periodOption(9, "The period of the signal line."),
  movingAverageType: averageOption("simple"),
};

type Options = ParsedOptions<typeof OPTIONS>;

function termsOf(options: Options): { bars: number; period: number }[] {
  return ([1, 2, 3, 4] as const).map((term) => ({
    bars: options[`roc${term}Period`],
    period: options[`roc${term}MaPeriod`],
  }));
}

function firstRow(options: Options): number {
  const type = options.movingAverageType;
  return Math.max(...termsOf(options).map(({ bars, period }) => bars + averageWarmUp(type, period))) - 1;
}

/**
 * `R1 + 2 R2 + 3 R3 + 4 R4`, where each R is the moving average of a `ta.RateOfChangePercent`. `signalLine` is the
 * moving average of that sum. A flat series gives 0.
 *
 * Warm-up: 45 rows by default for the main output, which waits for its slowest term, and 53 for `signalLine`.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const rates = { roc1Period: 1, roc2Period: 1, roc3Period: 2, roc4Period: 2 };
 * const averages = { roc1MaPeriod: 1, roc2MaPeriod: 2, roc3MaPeriod: 1, roc4MaPeriod: 1 };
 * const kst = new ta.KnowSureThing({ ...rates, ...averages });
 * kst.fit({ close: [4, 5, 10] }).column("close__kst"); // => [NaN, NaN, 100 + 2 * 62.5 + 3 * 150 + 4 * 150]
 */
export class KnowSureThing extends defineIndicator({
  type: "ta.KnowSureThing",
  summary: "A weighted sum of four smoothed rates of change (KST).",
  options: OPTIONS,
  name: () => "kst",
  firstRow,
  warmUp: (options) => firstRow(options) + averageWarmUp(options.movingAverageType, options.signalPeriod),
  outputs: () => ["", "signalLine"],
  state: ({ options }) => ({
    terms: termsOf(options).map(({ bars, period }) => ({
      earlier: new Lag(bars),
      average: createAverage(options.movingAverageType, period),
    })),
    signal: createAverage(options.movingAverageType, options.signalPeriod),
  }),
  run(block, { terms, signal }) {
    const sum = block.outputs[0].fill(0, 0, block.length);
    for (let term = 0; term < terms.length; term++) {
      const { earlier, average } = terms[term];
      const smoothed = average.run(block, earlier.rateOfChange(block, block.inputs[0], 100));
      for (let row = 0; row < block.length; row++) sum[row] += (term + 1) * smoothed[row];
    }
    signal.run(block, sum, block.outputs[1]);
  },
}) {}
