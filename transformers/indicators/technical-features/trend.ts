import { divide, History, RollingWindow, subtract } from "../../../src/authoring.js";
import {
  AverageChain,
  distance,
  Lag,
  meanDeviation,
  midpoint,
  PriceChannel,
  quotient,
  SimpleAverage,
} from "../common/index.js";
import { RangePosition } from "../ta-namespace/momentum/range-position.js";
import { DIRECTIONAL_MOVEMENT } from "./directional-movement.js";
import { type IndicatorGroup, indicator } from "./indicator.js";
import { PARABOLIC_STOP } from "./parabolic-stop.js";
import { ema, percentAbove, RatioOfSums, writeSignal } from "./shared-formulas.js";

const KNOW_SURE_THING_TERMS = [
  { lag: 10, smoothing: 10 },
  { lag: 15, smoothing: 10 },
  { lag: 20, smoothing: 10 },
  { lag: 30, smoothing: 15 },
];
const CHANNEL_INDEX_BARS = 20;
const LAMBERT_CONSTANT = 0.015;
const AROON_BARS = 25;

export const TREND: IndicatorGroup = {
  macd: indicator({
    columns: { trend_macd: 25, trend_macd_signal: 33, trend_macd_diff: 33 },
    state: () => ({ fast: ema(12), slow: ema(26), signal: ema(9) }),
    run(block, { close }, { fast, slow, signal }, outputs) {
      subtract(block, fast.run(block, close), slow.run(block, close), outputs[0]);
      writeSignal(block, signal, outputs);
    },
  }),

  averages: indicator({
    columns: { trend_sma_fast: 11, trend_sma_slow: 25, trend_ema_fast: 11, trend_ema_slow: 25 },
    state: () => ({ averages: [new SimpleAverage(12), new SimpleAverage(26), ema(12), ema(26)] }),
    run(block, { close }, { averages }, outputs) {
      for (let at = 0; at < averages.length; at++) averages[at].run(block, close, outputs[at]);
    },
  }),

  vortex: indicator({
    columns: { trend_vortex_ind_pos: 14, trend_vortex_ind_neg: 14, trend_vortex_ind_diff: 14 },
    state: () => ({ rises: new RatioOfSums(14), falls: new RatioOfSums(14) }),
    run(block, { high, low, lastHigh, lastLow, trueRange }, { rises, falls }, [plus, minus, difference]) {
      rises.run(block, distance(block, high, lastLow), trueRange, plus);
      falls.run(block, distance(block, low, lastHigh), trueRange, minus);
      subtract(block, plus, minus, difference);
    },
  }),

  trix: indicator({
    columns: { trend_trix: 43 },
    state: () => ({ average: new AverageChain(ema(15), ema(15), ema(15)), earlier: new Lag(1) }),
    run(block, { close }, { average, earlier }, [out]) {
      const smoothed = average.run(block, close);
      percentAbove(block, smoothed, earlier.run(block, smoothed), out);
    },
  }),

  mass: indicator({
    columns: { trend_mass_index: 40 },
    state: () => ({ first: ema(9), second: ema(9), ratios: new RollingWindow(25) }),
    run(block, { range }, { first, second, ratios }, [out]) {
      const once = first.run(block, range);
      ratios.push(block, divide(block, once, second.run(block, once))).sum(out);
    },
  }),

  detrended: indicator({
    columns: { trend_dpo: 19 },
    state: () => ({ earlier: new Lag(11), average: new SimpleAverage(20) }),
    run(block, { close }, { earlier, average }, [out]) {
      subtract(block, earlier.run(block, close), average.run(block, close), out);
    },
  }),

  knowSureThing: indicator({
    columns: { trend_kst: 44, trend_kst_sig: 52, trend_kst_diff: 52 },
    state: () => ({
      closes: new History(Math.max(...KNOW_SURE_THING_TERMS.map(({ lag }) => lag))),
      averages: KNOW_SURE_THING_TERMS.map(({ smoothing }) => new SimpleAverage(smoothing)),
      signal: new SimpleAverage(9),
    }),
    run(block, { close }, { closes, averages, signal }, outputs) {
      const line = outputs[0].fill(0, 0, block.length);
      closes.push(block, close);
      for (let term = 0; term < averages.length; term++) {
        const rate = percentAbove(block, close, closes.lag(block, KNOW_SURE_THING_TERMS[term].lag));
        const smoothed = averages[term].run(block, rate);
        for (let row = 0; row < block.length; row++) line[row] += (term + 1) * smoothed[row];
      }
      writeSignal(block, signal, outputs);
    },
  }),

  ichimoku: indicator({
    columns: {
      trend_ichimoku_conv: 8,
      trend_ichimoku_base: 25,
      trend_ichimoku_a: 25,
      trend_ichimoku_b: 51,
      trend_visual_ichimoku_a: 51,
      trend_visual_ichimoku_b: 77,
    },
    state: () => ({
      short: new PriceChannel(9),
      medium: new PriceChannel(26),
      long: new PriceChannel(52),
      earlierA: new Lag(26),
      earlierB: new Lag(26),
    }),
    run(block, { high, low }, state, [conversion, base, spanA, spanB, visualA, visualB]) {
      state.short.middle(block, high, low, conversion);
      state.medium.middle(block, high, low, base);
      state.earlierA.run(block, midpoint(block, conversion, base, spanA), visualA);
      state.earlierB.run(block, state.long.middle(block, high, low, spanB), visualB);
    },
  }),

  schaff: indicator({
    columns: { trend_stc: 71 },
    state: () => ({
      fast: ema(23),
      slow: ema(50),
      passes: [1, 2].map(() => ({ stochastic: new RangePosition(10), average: ema(3) })),
    }),
    run(block, { close }, { fast, slow, passes }, [out]) {
      subtract(block, fast.run(block, close), slow.run(block, close), out);
      for (const { stochastic, average } of passes)
        average.run(block, stochastic.run(block, out, Number.NaN), out);
    },
  }),

  directionalMovement: DIRECTIONAL_MOVEMENT,

  channelIndex: indicator({
    columns: { trend_cci: 19 },
    state: () => ({
      prices: new History(CHANNEL_INDEX_BARS - 1),
      average: new SimpleAverage(CHANNEL_INDEX_BARS),
    }),
    run(block, { typical }, { prices, average }, [out]) {
      const mean = average.run(block, typical);
      const deviation = meanDeviation(block, prices.push(block, typical), CHANNEL_INDEX_BARS, mean);
      quotient(block, 1 / LAMBERT_CONSTANT, subtract(block, typical, mean, out), deviation, Number.NaN, out);
    },
  }),

  aroon: indicator({
    columns: { trend_aroon_up: 25, trend_aroon_down: 25, trend_aroon_ind: 25 },
    state: () => ({ highs: new RollingWindow(AROON_BARS + 1), lows: new RollingWindow(AROON_BARS + 1) }),
    run(block, { high, low }, { highs, lows }, [up, down, oscillator]) {
      const sinceHigh = highs.push(block, high).rowsSinceMax("oldest");
      const sinceLow = lows.push(block, low).rowsSinceMin("oldest");
      for (let row = 0; row < block.length; row++) {
        up[row] = 100 - (100 / AROON_BARS) * sinceHigh[row];
        down[row] = 100 - (100 / AROON_BARS) * sinceLow[row];
        oscillator[row] = up[row] - down[row];
      }
    },
  }),

  parabolicStop: PARABOLIC_STOP,
};
