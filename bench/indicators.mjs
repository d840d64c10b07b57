// A million bars, and the best-known indicators with the outputs that TA-Lib has.
import { Rolling, ta } from "../dist/index.js";
import { prices, seededRandom } from "./measure.mjs";

export const PERIOD = 14;

export function createBars() {
  const random = seededRandom(2);
  const close = prices();
  return {
    close,
    high: close.map((price) => price * (1 + 0.001 * random())),
    low: close.map((price) => price * (1 - 0.001 * random())),
    // Without a first volume, it does not matter whether a library's OBV counts it.
    volume: close.map((_, row) => (row === 0 ? 0 : Math.ceil(1000 * random()))),
  };
}

const main = { period: PERIOD, outputs: ["main"] };

export const INDICATORS = {
  sma: () => new ta.SimpleMovingAverage(main),
  ema: () => new ta.ExponentialMovingAverage(main),
  rsi: () => new ta.RelativeStrengthIndex(main),
  atr: () => new ta.AverageTrueRange(main),
  macd: () => new ta.MovingAverageConvergenceDivergence({ outputs: ["main", "signal", "histogram"] }),
  bollinger: () =>
    new ta.BollingerBands({ period: PERIOD, outputs: ["middleBand", "upperBand", "lowerBand"] }),
  max: () => new Rolling({ columns: "close", window: PERIOD, functions: ["max"] }),
  stochastic: () => new ta.Stochastic({ period: PERIOD, outputs: ["stochK", "stochD"] }),
  adx: () => new ta.AverageDirectionalIndex(main),
  cci: () => new ta.CommodityChannelIndex(main),
  obv: () => new ta.OnBalanceVolume(),
};
