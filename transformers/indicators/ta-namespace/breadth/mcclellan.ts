import {
  type Block,
  type Bound,
  defineFeature,
  type ParsedOptions,
  RecordKernel,
  RunningSum,
  subtract,
  wherePresent,
} from "../../../../src/authoring.js";
import { type Average, checkFastBeforeSlow, exponentialAverage, periodOption } from "../../common/index.js";
import { noCloses, tallyAdvances } from "./basket.js";

const OPTIONS = {
  fastPeriod: periodOption(19, "The bars of the fast average."),
  slowPeriod: periodOption(39, "The bars of the slow average."),
};

type Options = ParsedOptions<typeof OPTIONS>;

const MCCLELLAN = {
  reads: "together",
  options: OPTIONS,
  infallible: true,
  check: checkFastBeforeSlow,
  warmUp: ({ slowPeriod }: Options): number => slowPeriod + 1,
} as const;

class BreadthMomentum extends RecordKernel {
  protected readonly state: { lastCloses: Float64Array; fast: Average; slow: Average };

  constructor({ columns, options }: Bound<Options>) {
    super();
    this.state = {
      lastCloses: noCloses(columns),
      fast: exponentialAverage(options.fastPeriod),
      slow: exponentialAverage(options.slowPeriod),
    };
  }

  run(block: Block, out?: Float64Array): Float64Array {
    const { lastCloses, fast, slow } = this.state;
    const advances = tallyAdvances(block, lastCloses).difference();
    const momentum = subtract(block, fast.run(block, advances), slow.run(block, advances));
    return wherePresent(block, momentum, advances, out);
  }
}

/**
 * The fast minus the slow exponential average of the `ta.AdvanceDeclineDifference` of `columns`, which are the
 * closes of a basket. While the basket is flat it fades to 0.
 *
 * Warm-up: `slowPeriod` + 1 rows.
 *
 * Missing values: an asset's bar is [skipped](../indicators.md#missing-bars), and the others still count. A row
 * on which none counts is NaN, and moves neither average.
 *
 * @example
 * const closes = { a: [10, 11, 12, 11], b: [20, 21, 19, 18] };
 * const oscillator = new ta.McClellanOscillator({ fastPeriod: 1, slowPeriod: 2 });
 * oscillator.fit(closes).column("mosc_1_2"); // => [NaN, NaN, -1, -1]
 */
export class McClellanOscillator extends defineFeature({
  type: "ta.McClellanOscillator",
  summary: "The momentum of a basket's advances minus its declines (MOSC).",
  name: ({ fastPeriod, slowPeriod }) => `mosc_${fastPeriod}_${slowPeriod}`,
  ...MCCLELLAN,
  state: (context) => ({ momentum: new BreadthMomentum(context) }),
  run(block, { momentum }) {
    momentum.run(block, block.outputs[0]);
  },
}) {}

/**
 * The running sum of the `ta.McClellanOscillator`, from its first value. While the basket is flat it levels off.
 *
 * Warm-up: `slowPeriod` + 1 rows.
 *
 * Missing values: an asset's bar is [skipped](../indicators.md#missing-bars), and the others still count. A row
 * on which none counts is NaN, and adds nothing.
 *
 * @example
 * const closes = { a: [10, 11, 12, 11], b: [20, 21, 19, 18] };
 * const index = new ta.McClellanSummationIndex({ fastPeriod: 1, slowPeriod: 2 });
 * index.fit(closes).column("msi_1_2"); // => [NaN, NaN, -1, -2]
 */
export class McClellanSummationIndex extends defineFeature({
  type: "ta.McClellanSummationIndex",
  summary: "The running total of the McClellan oscillator (MSI).",
  name: ({ fastPeriod, slowPeriod }) => `msi_${fastPeriod}_${slowPeriod}`,
  ...MCCLELLAN,
  state: (context) => ({ momentum: new BreadthMomentum(context), total: new RunningSum() }),
  run(block, { momentum, total }) {
    const oscillator = momentum.run(block);
    wherePresent(block, total.run(block, oscillator), oscillator, block.outputs[0]);
  },
}) {}
