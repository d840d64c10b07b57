import { add, type Block, wherePresent } from "../../../src/authoring.js";
import { distance, quotient, wilderAverage } from "../common/index.js";
import type { Bars } from "./bars.js";
import { type Indicator, indicator } from "./indicator.js";

const PERIOD = 14;

/** Only the larger of the two moves counts, and neither if they are equal. The first bar gives NaN. */
function writeMoves(block: Block, bars: Bars, rises: Float64Array, falls: Float64Array): void {
  const { high, low, lastHigh, lastLow } = bars;
  for (let row = 0; row < block.length; row++) {
    const rise = high[row] - lastHigh[row];
    const fall = lastLow[row] - low[row];
    rises[row] = Number(rise > fall) * Math.max(0, rise);
    falls[row] = Number(fall > rise) * Math.max(0, fall);
  }
}

export const DIRECTIONAL_MOVEMENT: Indicator = indicator({
  columns: { trend_adx: 27, trend_adx_pos: 14, trend_adx_neg: 14 },
  state: () => ({
    rises: wilderAverage(PERIOD),
    falls: wilderAverage(PERIOD),
    ranges: wilderAverage(PERIOD),
    strength: wilderAverage(PERIOD),
  }),
  run(block, bars, { rises, falls, ranges, strength }, [index, plus, minus]) {
    writeMoves(block, bars, plus, minus);
    const range = ranges.run(block, wherePresent(block, bars.trueRange, bars.lastClose));
    quotient(block, 100, rises.run(block, plus, plus), range, 0, plus);
    quotient(block, 100, falls.run(block, minus, minus), range, 0, minus);
    quotient(block, 100, distance(block, plus, minus), add(block, plus, minus), 0, index);
    strength.run(block, index, index);
  },
});
