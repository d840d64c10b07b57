// 16 indicators over 1,000 symbols, a row at a time, beside the same written by hand on @debut/indicators.
import debut from "@debut/indicators";
import { Frame, Pipeline, ta } from "../../dist/index.js";
import { BY_SYMBOL, dailyBars } from "../panel.mjs";
import { report, requireAlike } from "./result.mjs";

const SYMBOLS = 1000;
const HISTORY_DAYS = 100;
const TURNS = 20;
const DAYS_PER_TURN = 20;

const steps = [
  ...[10, 20, 50].map((period) => new ta.SimpleMovingAverage({ period, outputs: ["main"] })),
  ...[12, 26, 50].map((period) => new ta.ExponentialMovingAverage({ period, outputs: ["main"] })),
  ...[7, 14, 21].map((period) => new ta.RelativeStrengthIndex({ period, outputs: ["main"] })),
  new ta.AverageTrueRange({ period: 14, outputs: ["main"] }),
  new ta.MovingAverageConvergenceDivergence({ outputs: ["main", "signal", "histogram"] }),
  new ta.BollingerBands({ outputs: ["middleBand", "upperBand", "lowerBand"] }),
  new ta.Stochastic({ outputs: ["fastStoch", "stochK"] }),
  new ta.AverageDirectionalIndex({ period: 14, outputs: ["main"] }),
  new ta.CommodityChannelIndex({ period: 20, outputs: ["main"] }),
  new ta.RateOfChange({ period: 10 }),
];

const indicatorsOfSymbol = () => ({
  sma: [10, 20, 50].map((period) => new debut.SMA(period)),
  ema: [12, 26, 50].map((period) => new debut.EMA(period)),
  rsi: [7, 14, 21].map((period) => new debut.RSI(period)),
  atr: new debut.ATR(14),
  macd: new debut.MACD(12, 26, 9),
  bands: new debut.BollingerBands(20, 2),
  stochastic: new debut.Stochastic(14, 3),
  adx: new debut.ADX(14),
  cci: new debut.CCI(20),
  roc: new debut.ROC(10),
});

const bySymbol = new Map();

function byHand({ date, symbol, high, low, close }) {
  if (!bySymbol.has(symbol)) bySymbol.set(symbol, indicatorsOfSymbol());
  const own = bySymbol.get(symbol);
  const macd = own.macd.nextValue(close);
  const bands = own.bands.nextValue(close);
  const stochastic = own.stochastic.nextValue(high, low, close);
  return {
    date,
    symbol,
    high,
    low,
    close,
    sma10: own.sma[0].nextValue(close),
    sma20: own.sma[1].nextValue(close),
    sma50: own.sma[2].nextValue(close),
    ema12: own.ema[0].nextValue(close),
    ema26: own.ema[1].nextValue(close),
    ema50: own.ema[2].nextValue(close),
    rsi7: own.rsi[0].nextValue(close),
    rsi14: own.rsi[1].nextValue(close),
    rsi21: own.rsi[2].nextValue(close),
    atr: own.atr.nextValue(high, low, close),
    macd: macd?.macd,
    signal: macd?.signal,
    histogram: macd?.histogram,
    middle: bands?.middle,
    upper: bands?.upper,
    lower: bands?.lower,
    k: stochastic?.k,
    d: stochastic?.d,
    adx: own.adx.nextValue(high, low, close)?.adx,
    cci: own.cci.nextValue(high, low, close),
    roc: own.roc.nextValue(close) / 100,
  };
}

const bars = dailyBars(SYMBOLS, HISTORY_DAYS + TURNS * DAYS_PER_TURN);

function rowsOf(firstDay, days) {
  const { date, symbol, high, low, close } = bars;
  return Array.from({ length: days * SYMBOLS }, (_, offset) => {
    const row = firstDay * SYMBOLS + offset;
    return { date: date[row], symbol: symbol[row], high: high[row], low: low[row], close: close[row] };
  });
}

function fitted() {
  const pipeline = new Pipeline({ ...BY_SYMBOL, steps });
  pipeline.fit(Frame.from(rowsOf(0, HISTORY_DAYS)));
  return pipeline;
}

const [forObjects, forArrays] = [fitted(), fitted()];
for (const row of rowsOf(0, HISTORY_DAYS)) byHand(row);
const options = { into: new Float64Array(forArrays.outputNames.length) };
const contestants = [(row) => forObjects.update(row), (row) => forArrays.update(row, options), byHand];

// A row can be given only once, so each turn has new days.
const times = contestants.map(() => []);
const lastRows = [];
for (let turn = 0; turn < TURNS; turn++) {
  const rows = rowsOf(HISTORY_DAYS + turn * DAYS_PER_TURN, DAYS_PER_TURN);
  for (const [position, next] of contestants.entries()) {
    const start = performance.now();
    for (const row of rows) lastRows[position] = next(row);
    times[position].push((1000 * (performance.now() - start)) / rows.length);
  }
}

const outputsOf = (row) => Object.values(row).slice(5);
requireAlike("@debut/indicators", outputsOf(lastRows[0]), outputsOf(lastRows[2]));
const [object, array, peer] = times.map((all) => all.sort((a, b) => a - b)[TURNS >> 1]);
report("live, a row object out", "@debut/indicators, by hand", "µs", [object, peer], { most: 0.5 });
report("live, into an array", "@debut/indicators, by hand", "µs", [array, peer]);
