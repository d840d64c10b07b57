import {
  type Block,
  defineFeature,
  oneOrMore,
  type ParsedOptions,
  ReusableBlock,
  RollingWindow,
} from "../../../../src/authoring.js";
import { copyRange } from "../../../../src/math/arrays.js";
import { completeBars, spreadOutputs } from "../../common/complete-bars.js";
import { periodOption } from "../../common/index.js";
import { checkSameAssets, columnsOption, numberInputs, Tally } from "./basket.js";

const OPTIONS = {
  period: oneOrMore(periodOption(252, "The earlier bars that a new high or low must pass.")),
  highColumns: columnsOption("high"),
  lowColumns: columnsOption("low"),
};

type Options = ParsedOptions<typeof OPTIONS>;
type Asset = { highs: RollingWindow; lows: RollingWindow };

const EXTREMES = {
  reads: [],
  infallible: true,
  warmUp: ({ period }: Options): number => period + 1,
  state: ({ options: { period, highColumns } }: { options: Options }): { assets: Asset[] } => ({
    assets: highColumns.map(() => ({
      highs: new RollingWindow(period + 1),
      lows: new RollingWindow(period + 1),
    })),
  }),
} as const;

/**
 * The block's inputs are the highs, the lows and then any volumes. Each asset takes its turn in `own`, a block
 * with one input of each kind and two outputs.
 */
function tallyExtremes(block: Block, assets: readonly Asset[], own: ReusableBlock): Tally {
  const tally = new Tally(block);
  const { length } = block;
  for (let asset = 0; asset < assets.length; asset++) {
    own.begin(length);
    for (let kind = 0; kind < own.inputs.length; kind++) {
      copyRange(block.inputs[kind * assets.length + asset], 0, length, own.inputs[kind], 0);
    }
    const bars = completeBars(own);
    if (bars.length === 0) continue;
    const [sinceHigh, sinceLow] = own.outputs;
    // A tie goes to the older bar, so an age of 0 means strictly beyond all the others.
    assets[asset].highs.push(bars, bars.inputs[0]).rowsSinceMax("oldest", sinceHigh);
    assets[asset].lows.push(bars, bars.inputs[1]).rowsSinceMin("oldest", sinceLow);
    spreadOutputs(bars, own);
    const volumes = own.inputs.at(2);
    for (let row = 0; row < length; row++) {
      if (Number.isNaN(sinceHigh[row])) continue;
      tally.add(row, sinceHigh[row] === 0, sinceLow[row] === 0, volumes ? volumes[row] : 0);
    }
  }
  return tally;
}

/**
 * An asset makes a new high when its high is strictly above those of its n bars before, and a new low likewise.
 * The main output and `difference` are the number of new highs minus that of new lows. `ratio` is the first over
 * the second, or alone if there is no new low. A flat basket gives 0.
 *
 * Warm-up: n + 1 rows. An asset that starts later counts once it has n earlier bars.
 *
 * Missing values: an asset's bar is [skipped](../indicators.md#missing-bars), and the others still count. A row
 * on which none counts is NaN.
 *
 * @example
 * const bars = { aHigh: [11, 12, 12], aLow: [9, 10, 8], bHigh: [21, 22, 21], bLow: [19, 20, 20] };
 * const basket = { highColumns: ["aHigh", "bHigh"], lowColumns: ["aLow", "bLow"] };
 * new ta.NewHighsNewLows({ period: 1, ...basket }).fit(bars).column("nhnl_1"); // => [NaN, 2, -1]
 */
export class NewHighsNewLows extends defineFeature({
  type: "ta.NewHighsNewLows",
  summary: "The assets of a basket at new highs against those at new lows (NHNL).",
  options: OPTIONS,
  check: ({ highColumns, lowColumns }) => checkSameAssets({ highColumns, lowColumns }),
  alsoReads: ({ highColumns, lowColumns }) => numberInputs(highColumns, lowColumns),
  name: ({ period }) => `nhnl_${period}`,
  outputs: () => ["", "difference", "ratio"],
  prepare: () => new ReusableBlock(2, 2),
  ...EXTREMES,
  run(block, { assets }, { prepared: assetBlock }) {
    const [main, difference, ratio] = block.outputs;
    const tally = tallyExtremes(block, assets, assetBlock);
    tally.difference(main);
    tally.difference(difference);
    tally.ratio(ratio);
  },
}) {}

/**
 * The main output and `volumeRatio` are the volume of the assets at new highs over that of those at new lows, or
 * alone if that is 0. `difference` and `ratio` are those of `ta.NewHighsNewLows`. A flat basket, or one without
 * volume, gives 0.
 *
 * Warm-up: n + 1 rows. An asset that starts later counts once it has n earlier bars.
 *
 * Missing values: an asset's bar is [skipped](../indicators.md#missing-bars), and the others still count. A row
 * on which none counts is NaN.
 *
 * @example
 * const a = { aHigh: [11, 12], aLow: [9, 10], aVolume: [5, 30] };
 * const b = { bHigh: [21, 20], bLow: [19, 18], bVolume: [5, 20] };
 * const volumes = new ta.NewHighsNewLowsVolume({
 *   period: 1,
 *   highColumns: ["aHigh", "bHigh"],
 *   lowColumns: ["aLow", "bLow"],
 *   volumeColumns: ["aVolume", "bVolume"],
 * });
 * volumes.fit({ ...a, ...b }).column("nhnlv_1"); // => [NaN, 1.5]
 */
export class NewHighsNewLowsVolume extends defineFeature({
  type: "ta.NewHighsNewLowsVolume",
  summary: "The volume of a basket's assets at new highs, divided by that of those at new lows (NHNLV).",
  options: { ...OPTIONS, volumeColumns: columnsOption("volume") },
  check: ({ highColumns, lowColumns, volumeColumns }) =>
    checkSameAssets({ highColumns, lowColumns, volumeColumns }),
  alsoReads: ({ highColumns, lowColumns, volumeColumns }) =>
    numberInputs(highColumns, lowColumns, volumeColumns),
  name: ({ period }) => `nhnlv_${period}`,
  outputs: () => ["", "volumeRatio", "difference", "ratio"],
  prepare: () => new ReusableBlock(3, 2),
  ...EXTREMES,
  run(block, { assets }, { prepared: assetBlock }) {
    const [main, volumeRatio, difference, ratio] = block.outputs;
    const tally = tallyExtremes(block, assets, assetBlock);
    tally.volumeRatio(main);
    tally.volumeRatio(volumeRatio);
    tally.difference(difference);
    tally.ratio(ratio);
  },
}) {}
