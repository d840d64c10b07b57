import { type Block, History, option, type ParsedOptions } from "../../../../src/authoring.js";
import { defineIndicator, periodOption } from "../../common/index.js";
import { roundUp } from "../../common/rounding.js";
import { PriceHistogram } from "./price-histogram.js";

const OPTIONS = {
  period: periodOption(2),
  valueAreaVolumePercentage: option.number("The fraction of the total that the value area exceeds.", {
    min: 0,
    max: 1,
    default: 0.7,
  }),
  priceRangeRoundOff: option.number("The distance between price levels.", { above: 0, default: 0.05 }),
};

const OUTPUTS = [
  "",
  "pocPrice",
  "pocVolume",
  "profileHigh",
  "profileLow",
  "valueAreaVolume",
  "valueAreaHigh",
  "valueAreaLow",
];

type Options = ParsedOptions<typeof OPTIONS>;
type Bars = { levels: History; weights: History };

const PROFILE = {
  options: OPTIONS,
  warmUp: ({ period }: Options): number => period,
  outputs: (): string[] => OUTPUTS,
  state: ({ options: { period } }: { options: Options }): Bars => ({
    levels: new History(period - 1),
    weights: new History(period - 1),
  }),
};

function priceLevels(block: Block, step: number): Float64Array {
  const close = block.inputs[0];
  const out = block.scratch();
  // Dividing by 20 gives the double nearest to a multiple of 0.05; multiplying by 0.05 may not.
  const levelsPerUnit = 1 / step;
  for (let row = 0; row < block.length; row++) out[row] = roundUp(close[row] / step) / levelsPerUnit;
  return out;
}

function writeProfile(block: Block, weight: Float64Array, bars: Bars, options: Options): void {
  const [main, pocPrice, pocVolume, profileHigh, profileLow, areaVolume, areaHigh, areaLow] = block.outputs;
  bars.levels.push(block, priceLevels(block, options.priceRangeRoundOff));
  bars.weights.push(block, weight);
  const histogram = new PriceHistogram(block, options.period, bars.levels, bars.weights);
  const { levels, weights } = histogram;
  for (let row = 0; row < block.length; row++) {
    if (!histogram.slideTo(row)) continue;
    const control = histogram.heaviest();
    main[row] = levels[control];
    pocPrice[row] = levels[control];
    pocVolume[row] = weights[control];
    profileHigh[row] = levels[histogram.size - 1];
    profileLow[row] = levels[0];
    areaVolume[row] = options.valueAreaVolumePercentage * histogram.total;
    const { low, high } = histogram.areaAround(control, areaVolume[row]);
    areaHigh[row] = levels[high];
    areaLow[row] = levels[low];
  }
}

/**
 * Rounds each of the last n closes up to a multiple of `priceRangeRoundOff`, and totals the volume at each of
 * these levels. Choose that step to suit the prices. A row costs O(n).
 *
 * - The main output and `pocPrice` are the point of control: the level with the most volume, `pocVolume`. Of
 *   equals it is the one nearest the middle of the list of levels, and then the lower.
 * - `profileHigh` and `profileLow` are the highest and the lowest level.
 * - `valueAreaVolume` is the chosen fraction of all volume. The value area, from `valueAreaLow` to
 *   `valueAreaHigh`, starts at the point of control and takes in the heavier neighbour, the upper on a tie,
 *   until it holds more than that.
 *
 * A flat window has one level. In a window without volume, the value area is the middle level alone.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { close: [9.5, 11, 10.2, 12], volume: [30, 25, 25, 20] };
 * const profile = new ta.VolumeProfile({ period: 4, priceRangeRoundOff: 1 }).fit(bars);
 * profile.column("vp_4")[3]; // => 11
 * profile.column("vp_4__valueAreaLow")[3]; // => 10
 * profile.column("vp_4__valueAreaHigh")[3]; // => 11
 */
export class VolumeProfile extends defineIndicator({
  type: "ta.VolumeProfile",
  summary: "The prices at which most of the recent volume traded (VP).",
  reads: ["close", "volume"],
  name: ({ period }) => `vp_${period}`,
  ...PROFILE,
  run(block, bars, { options }) {
    writeProfile(block, block.inputs[1], bars, options);
  },
}) {}

/**
 * `ta.VolumeProfile` with every bar counted as a volume of 1, so that it measures the time spent at each level.
 * It has the same outputs. A flat window has one level.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const profile = new ta.TimeProfile({ period: 4, priceRangeRoundOff: 1 }).fit({ close: [9.5, 11, 10.2, 12] });
 * profile.column("tp_4")[3]; // => 11
 * profile.column("tp_4__pocVolume")[3]; // => 2
 * profile.column("tp_4__valueAreaHigh")[3]; // => 12
 */
export class TimeProfile extends defineIndicator({
  type: "ta.TimeProfile",
  summary: "The prices at which recent bars closed most often (TP).",
  reads: ["close"],
  name: ({ period }) => `tp_${period}`,
  ...PROFILE,
  run(block, bars, { options }) {
    writeProfile(block, block.scratch().fill(1, 0, block.length), bars, options);
  },
}) {}
