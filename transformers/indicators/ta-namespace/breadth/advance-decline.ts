import {
  type Bound,
  defineFeature,
  invalidOption,
  isPattern,
  type ParsedOptions,
  type StepOptions,
} from "../../../../src/authoring.js";
import { toList } from "../../../../src/records.js";
import { quotient } from "../../common/index.js";
import { checkSameAssets, columnsOption, noCloses, numberInputs, tallyAdvances } from "./basket.js";

const CLOSES = {
  reads: "together",
  infallible: true,
  warmUp: (): number => 2,
  state: ({ columns }: Bound<unknown>): { lastCloses: Float64Array } => ({ lastCloses: noCloses(columns) }),
} as const;

const VOLUME_OPTIONS = { volumeColumns: columnsOption("volume") };

type VolumeOptions = ParsedOptions<typeof VOLUME_OPTIONS> & Pick<StepOptions, "columns">;

const CLOSES_AND_VOLUMES = {
  ...CLOSES,
  options: VOLUME_OPTIONS,
  alsoReads: ({ volumeColumns }: VolumeOptions) => numberInputs(volumeColumns),
  check({ columns, volumeColumns }: VolumeOptions): string | undefined {
    const closes = toList(columns);
    if (closes.length === 0) return 'the option "columns" is required: the close of each asset.';
    return closes.some(isPattern) ? undefined : checkSameAssets({ columns: closes, volumeColumns });
  },
  /** Only the data tells how many columns a pattern stands for. */
  prepare({ columns, options: { volumeColumns } }: Bound<VolumeOptions>): void {
    const problem = checkSameAssets({ columns, volumeColumns });
    if (problem !== undefined) throw invalidOption(problem);
  },
};

/**
 * The number of `columns` that rose since the row before, minus the number that fell. Each column is the close
 * of one asset. A flat one counts as neither.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: an asset's bar is [skipped](../indicators.md#missing-bars), and the others still count. A row
 * on which none counts is NaN.
 *
 * @example
 * const closes = { a: [10, 11, 12], b: [20, 21, 19], c: [30, 30, 29] };
 * new ta.AdvanceDeclineDifference().fit(closes).column("ad_difference"); // => [NaN, 2, -1]
 */
export class AdvanceDeclineDifference extends defineFeature({
  type: "ta.AdvanceDeclineDifference",
  summary: "The assets of a basket that rose, minus those that fell (ADDIFF).",
  name: () => "ad_difference",
  ...CLOSES,
  run(block, { lastCloses }) {
    tallyAdvances(block, lastCloses).difference(block.outputs[0]);
  },
}) {}

/**
 * The number of `columns` that rose since the row before, divided by the number that fell, or alone if none fell. Each
 * column is the close of one asset. A flat basket gives 0.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: an asset's bar is [skipped](../indicators.md#missing-bars), and the others still count. A row
 * on which none counts is NaN.
 *
 * @example
 * const closes = { a: [10, 11, 12], b: [20, 21, 19], c: [30, 30, 29] };
 * new ta.AdvanceDeclineRatio().fit(closes).column("ad_ratio"); // => [NaN, 2, 0.5]
 */
export class AdvanceDeclineRatio extends defineFeature({
  type: "ta.AdvanceDeclineRatio",
  summary: "The assets of a basket that rose, divided by those that fell (ADR).",
  name: () => "ad_ratio",
  ...CLOSES,
  run(block, { lastCloses }) {
    tallyAdvances(block, lastCloses).ratio(block.outputs[0]);
  },
}) {}

/**
 * The volume of the assets whose close rose, divided by that of those whose close fell, or alone if that is 0.
 * `columns` lists the closes. A flat basket, or one without volume, gives 0.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: an asset's bar is [skipped](../indicators.md#missing-bars), and the others still count. A row
 * on which none counts is NaN.
 *
 * @example
 * const bars = { a: [10, 11], b: [20, 19], aVolume: [5, 30], bVolume: [5, 20] };
 * const ratio = new ta.AdvanceDeclineVolumeRatio({ columns: ["a", "b"], volumeColumns: ["aVolume", "bVolume"] });
 * ratio.fit(bars).column("adv_ratio"); // => [NaN, 1.5]
 */
export class AdvanceDeclineVolumeRatio extends defineFeature({
  type: "ta.AdvanceDeclineVolumeRatio",
  summary: "The volume of a basket's rising assets, divided by that of its falling ones (ADVR).",
  name: () => "adv_ratio",
  ...CLOSES_AND_VOLUMES,
  run(block, { lastCloses }) {
    tallyAdvances(block, lastCloses).volumeRatio(block.outputs[0]);
  },
}) {}

/**
 * `adRatio`, the `ta.AdvanceDeclineRatio`, divided by `advRatio`, the `ta.AdvanceDeclineVolumeRatio`. `columns` lists
 * the closes. It is 0 where the second is 0, as for a flat basket or one without volume.
 *
 * Warm-up: 2 rows.
 *
 * Missing values: an asset's bar is [skipped](../indicators.md#missing-bars), and the others still count. A row
 * on which none counts is NaN.
 *
 * @example
 * const bars = { a: [10, 11], b: [20, 19], aVolume: [5, 40], bVolume: [5, 10] };
 * const arms = new ta.ArmsIndex({ columns: ["a", "b"], volumeColumns: ["aVolume", "bVolume"] });
 * arms.fit(bars).column("trin"); // => [NaN, 0.25]
 */
export class ArmsIndex extends defineFeature({
  type: "ta.ArmsIndex",
  summary: "Whether a basket's volume backs its rising or its falling assets (TRIN).",
  name: () => "trin",
  outputs: () => ["", "adRatio", "advRatio"],
  ...CLOSES_AND_VOLUMES,
  run(block, { lastCloses }) {
    const [main, adRatio, advRatio] = block.outputs;
    const tally = tallyAdvances(block, lastCloses);
    quotient(block, 1, tally.ratio(adRatio), tally.volumeRatio(advRatio), 0, main);
  },
}) {}
