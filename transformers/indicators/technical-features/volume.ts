import { divide, multiply, RunningSum } from "../../../src/authoring.js";
import { Lag, moneyFlowVolume, quotient, SimpleAverage } from "../common/index.js";
import { type IndicatorGroup, indicator } from "./indicator.js";
import { ema, RatioOfSums } from "./shared-formulas.js";

const EASE_SCALE = 1e8;
const FIRST_NEGATIVE_VOLUME_INDEX = 1000;

export const VOLUME: IndicatorGroup = {
  accumulation: indicator({
    columns: { volume_adi: 0 },
    state: () => ({ total: new RunningSum() }),
    run(block, _bars, { total }, [out]) {
      total.run(block, moneyFlowVolume(block), out);
    },
  }),

  onBalance: indicator({
    columns: { volume_obv: 0 },
    state: () => ({ total: new RunningSum() }),
    run(block, { change, volume }, { total }, [out]) {
      for (let row = 0; row < block.length; row++) out[row] = (1 - 2 * Number(change[row] < 0)) * volume[row];
      total.run(block, out, out);
    },
  }),

  chaikinMoneyFlow: indicator({
    columns: { volume_cmf: 19 },
    state: () => ({ share: new RatioOfSums(20) }),
    run(block, bars, { share }, [out]) {
      share.run(block, moneyFlowVolume(block), bars.volume, out);
    },
  }),

  force: indicator({
    columns: { volume_fi: 13 },
    state: () => ({ average: ema(13) }),
    run(block, { change, volume }, { average }, [out]) {
      average.run(block, multiply(block, change, volume, out), out);
    },
  }),

  easeOfMovement: indicator({
    columns: { volume_em: 1, volume_sma_em: 14 },
    state: () => ({ medians: new Lag(1), average: new SimpleAverage(14) }),
    run(block, { median, range, volume }, { medians, average }, [ease, smoothed]) {
      multiply(block, medians.change(block, median, ease), range, ease);
      average.run(block, quotient(block, EASE_SCALE, ease, volume, Number.NaN, ease), smoothed);
    },
  }),

  priceTrend: indicator({
    columns: { volume_vpt: 1 },
    state: () => ({ total: new RunningSum() }),
    run(block, { change, lastClose, volume }, { total }, [out]) {
      total.run(block, multiply(block, divide(block, change, lastClose, out), volume, out), out);
    },
  }),

  weightedPrice: indicator({
    columns: { volume_vwap: 13 },
    state: () => ({ mean: new RatioOfSums(14) }),
    run(block, { typical, volume }, { mean }, [out]) {
      mean.run(block, multiply(block, typical, volume), volume, out);
    },
  }),

  moneyFlow: indicator({
    columns: { volume_mfi: 13 },
    state: () => ({ prices: new Lag(1), share: new RatioOfSums(14) }),
    run(block, { typical, volume }, { prices, share }, [out]) {
      const moves = prices.change(block, typical);
      const rising = block.scratch();
      const moving = block.scratch();
      for (let row = 0; row < block.length; row++) {
        const flow = typical[row] * volume[row];
        rising[row] = Number(moves[row] > 0) * flow;
        moving[row] = rising[row] + Number(moves[row] < 0) * flow;
      }
      share.run(block, rising, moving, out);
      for (let row = 0; row < block.length; row++) out[row] *= 100;
    },
  }),

  negativeVolume: indicator({
    columns: { volume_nvi: 0 },
    state: () => ({ volumes: new Lag(1), index: FIRST_NEGATIVE_VOLUME_INDEX }),
    run(block, { close, lastClose, volume }, state, [out]) {
      const lastVolume = state.volumes.run(block, volume);
      let { index } = state;
      for (let row = 0; row < block.length; row++) {
        if (volume[row] < lastVolume[row]) {
          const next = index * (close[row] / lastClose[row]);
          // A close of 0 or an overflow would end the index for good.
          if (next !== 0 && Number.isFinite(next)) index = next;
        }
        out[row] = index;
      }
      state.index = index;
    },
  }),
};
