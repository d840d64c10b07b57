import { type Block, multiply, RollingWindow, subtract, writeBands } from "../../../src/authoring.js";
import { midpoint, PriceChannel, SimpleAverage, wilderAverage } from "../common/index.js";
import { type IndicatorGroup, indicator } from "./indicator.js";
import { percent, percentAbove, positionBetween } from "./shared-formulas.js";

/** The columns of a pair of bands, by the letters that follow their common stem. */
function bandColumns(stem: string, middle: string, firstBar: number): Record<string, number> {
  return Object.fromEntries(
    [middle, "h", "l", "w", "p", "hi", "li"].map((ending) => [stem + ending, firstBar]),
  );
}

/** From the middle line in the first output, writes all the other `bandColumns`. */
function describeBands(
  block: Block,
  close: Float64Array,
  multiplier: number,
  spread: Float64Array,
  outputs: readonly Float64Array[],
): void {
  const [middle, upper, lower, width, position, isAbove, isBelow] = outputs;
  writeBands(block, middle, multiplier, spread, upper, lower);
  percent(block, subtract(block, upper, lower, width), middle, width);
  positionBetween(block, close, lower, upper, position);
  for (let row = 0; row < block.length; row++) {
    isAbove[row] = Number(close[row] > upper[row]);
    isBelow[row] = Number(close[row] < lower[row]);
  }
}

export const VOLATILITY: IndicatorGroup = {
  bollinger: indicator({
    columns: bandColumns("volatility_bb", "m", 19),
    state: () => ({ closes: new RollingWindow(20) }),
    run(block, { close }, { closes }, outputs) {
      closes.push(block, close).mean(outputs[0]);
      describeBands(block, close, 2, closes.std(0), outputs);
    },
  }),

  keltner: indicator({
    columns: bandColumns("volatility_kc", "c", 9),
    state: () => ({ prices: new SimpleAverage(10), ranges: new SimpleAverage(10) }),
    run(block, { close, typical, range }, { prices, ranges }, outputs) {
      prices.run(block, typical, outputs[0]);
      describeBands(block, close, 1, ranges.run(block, range), outputs);
    },
  }),

  donchian: indicator({
    columns: {
      volatility_dcl: 19,
      volatility_dch: 19,
      volatility_dcm: 19,
      volatility_dcw: 19,
      volatility_dcp: 19,
    },
    state: () => ({ channel: new PriceChannel(20), closes: new SimpleAverage(20) }),
    run(block, { high, low, close }, { channel, closes }, [lower, upper, middle, width, position]) {
      midpoint(block, channel.lowest(block, low, lower), channel.highest(block, high, upper), middle);
      percent(block, subtract(block, upper, lower, width), closes.run(block, close), width);
      positionBetween(block, close, lower, upper, position);
    },
  }),

  averageTrueRange: indicator({
    columns: { volatility_atr: 9 },
    state: () => ({ average: wilderAverage(10) }),
    run(block, { trueRange }, { average }, [out]) {
      average.run(block, trueRange, out);
    },
  }),

  ulcer: indicator({
    columns: { volatility_ui: 13 },
    state: () => ({ closes: new RollingWindow(14, 1), squares: new SimpleAverage(14) }),
    run(block, { close }, { closes, squares }, [out]) {
      const drawdown = percentAbove(block, close, closes.push(block, close).max());
      squares.run(block, multiply(block, drawdown, drawdown, drawdown), out);
      for (let row = 0; row < block.length; row++) out[row] = Math.sqrt(out[row]);
    },
  }),
};
