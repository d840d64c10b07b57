import { AdaptiveAverage, ExponentialAverage, RollingWindow, subtract } from "../../../src/authoring.js";
import { AverageChain, distance, Lag, PriceChannel, SimpleAverage } from "../common/index.js";
import { fastStochastic, RangePosition } from "../ta-namespace/momentum/range-position.js";
import { type Indicator, type IndicatorGroup, indicator } from "./indicator.js";
import { ema, percent, percentAbove, RatioOfSums, writeSignal } from "./shared-formulas.js";

const STRENGTH_PERIOD = 14;
const ULTIMATE_TERMS = [
  { bars: 7, weight: 4 / 7 },
  { bars: 14, weight: 2 / 7 },
  { bars: 28, weight: 1 / 7 },
];
const KAUFMAN_FAST_GAIN = 2 / 3;
const KAUFMAN_SLOW_GAIN = 2 / 31;

function strengthAverage(): ExponentialAverage {
  return new ExponentialAverage({ alpha: 1 / STRENGTH_PERIOD, minPeriods: STRENGTH_PERIOD });
}

function percentageOscillator(stem: string, series: "close" | "volume"): Indicator {
  return indicator({
    columns: { [stem]: 25, [`${stem}_signal`]: 33, [`${stem}_hist`]: 33 },
    state: () => ({ fast: ema(12), slow: ema(26), signal: ema(9) }),
    run(block, bars, { fast, slow, signal }, outputs) {
      percentAbove(block, fast.run(block, bars[series]), slow.run(block, bars[series]), outputs[0]);
      writeSignal(block, signal, outputs);
    },
  });
}

export const MOMENTUM: IndicatorGroup = {
  relativeStrength: indicator({
    columns: { momentum_rsi: 13, momentum_stoch_rsi: 26, momentum_stoch_rsi_k: 28, momentum_stoch_rsi_d: 30 },
    state: () => ({
      gains: strengthAverage(),
      losses: strengthAverage(),
      latest: Number.NaN,
      stochastic: new RangePosition(14),
      k: new SimpleAverage(3),
      d: new SimpleAverage(3),
    }),
    run(block, { change }, state, [strength, position, k, d]) {
      const gains = block.scratch();
      const losses = block.scratch();
      for (let row = 0; row < block.length; row++) {
        gains[row] = change[row] > 0 ? change[row] : 0;
        losses[row] = change[row] < 0 ? -change[row] : 0;
      }
      state.gains.run(block, gains, gains);
      state.losses.run(block, losses, losses);
      let { latest } = state;
      for (let row = 0; row < block.length; row++) {
        // An unchanged close moves the ratio by rounding alone, which the stochastic would blow up to 0..1.
        if (change[row] !== 0 || Number.isNaN(latest)) {
          latest = losses[row] === 0 ? 100 : 100 * (gains[row] / (gains[row] + losses[row]));
        }
        strength[row] = latest;
      }
      state.latest = latest;
      const percentages = state.stochastic.run(block, strength, Number.NaN);
      for (let row = 0; row < block.length; row++) position[row] = percentages[row] / 100;
      state.d.run(block, state.k.run(block, position, k), d);
    },
  }),

  trueStrength: indicator({
    columns: { momentum_tsi: 37 },
    state: () => ({ changes: new AverageChain(ema(25), ema(13)), sizes: new AverageChain(ema(25), ema(13)) }),
    run(block, { change, close, lastClose }, { changes, sizes }, [out]) {
      percent(block, changes.run(block, change), sizes.run(block, distance(block, close, lastClose)), out);
    },
  }),

  ultimate: indicator({
    columns: { momentum_uo: 28 },
    state: () => ({ shares: ULTIMATE_TERMS.map(({ bars }) => new RatioOfSums(bars)) }),
    run(block, { low, close, lastClose, trueRange }, { shares }, [out]) {
      const pressure = block.scratch();
      for (let row = 0; row < block.length; row++)
        pressure[row] = close[row] - Math.min(low[row], lastClose[row]);
      out.fill(0, 0, block.length);
      for (let term = 0; term < shares.length; term++) {
        const weight = 100 * ULTIMATE_TERMS[term].weight;
        const ratios = shares[term].run(block, pressure, trueRange);
        for (let row = 0; row < block.length; row++) out[row] += weight * ratios[row];
      }
    },
  }),

  stochastic: indicator({
    columns: { momentum_stoch: 13, momentum_stoch_signal: 15, momentum_wr: 13 },
    state: () => ({ channel: new PriceChannel(14), average: new SimpleAverage(3) }),
    run(block, _bars, { channel, average }, [position, signal, williams]) {
      fastStochastic(block, channel, Number.NaN, position);
      average.run(block, position, signal);
      for (let row = 0; row < block.length; row++) williams[row] = position[row] - 100;
    },
  }),

  awesome: indicator({
    columns: { momentum_ao: 33 },
    state: () => ({ fast: new SimpleAverage(5), slow: new SimpleAverage(34) }),
    run(block, { median }, { fast, slow }, [out]) {
      subtract(block, fast.run(block, median), slow.run(block, median), out);
    },
  }),

  rateOfChange: indicator({
    columns: { momentum_roc: 12 },
    state: () => ({ earlier: new Lag(12) }),
    run(block, { close }, { earlier }, [out]) {
      percentAbove(block, close, earlier.run(block, close), out);
    },
  }),

  priceOscillator: percentageOscillator("momentum_ppo", "close"),

  volumeOscillator: percentageOscillator("momentum_pvo", "volume"),

  kaufman: indicator({
    columns: { momentum_kama: 9 },
    state: () => ({ closes: new RollingWindow(11), average: new AdaptiveAverage() }),
    run(block, { close }, { closes, average }, [out]) {
      const efficiency = closes.push(block, close).efficiency(0);
      for (let row = 0; row < block.length; row++) {
        const root = efficiency[row] * (KAUFMAN_FAST_GAIN - KAUFMAN_SLOW_GAIN) + KAUFMAN_SLOW_GAIN;
        // Until there is an efficiency, a gain of 1 keeps the average on the close.
        out[row] = Number.isNaN(root) ? 1 : root * root;
      }
      average.run(block, close, out, out);
    },
  }),
};
