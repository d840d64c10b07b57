// A pipeline of 20 indicators over 1,000 symbols, one bar at a time.
import { Pipeline, ta } from "../../dist/index.js";
import { printTable, seededRandom, verdict } from "../measure.mjs";

const SYMBOLS = 1000;
const HISTORY_BARS = 100;
const LIVE_BARS = 200;
const TARGET_MICROSECONDS = 3;

const steps = [
  ...[10, 20, 50].map((period) => new ta.SimpleMovingAverage({ period })),
  ...[12, 26, 50].map((period) => new ta.ExponentialMovingAverage({ period })),
  ...[7, 14].map((period) => new ta.RelativeStrengthIndex({ period })),
  new ta.AverageTrueRange({ period: 14 }),
  new ta.MovingAverageConvergenceDivergence({ outputs: ["main", "signal", "histogram"] }),
  new ta.BollingerBands({ outputs: ["upperBand", "lowerBand"] }),
  new ta.Stochastic({ outputs: ["stochK", "stochD"] }),
  new ta.AverageDirectionalIndex({ outputs: ["main"] }),
  new ta.CommodityChannelIndex({ outputs: ["main"] }),
  new ta.OnBalanceVolume(),
  new ta.RateOfChange({ period: 10 }),
  new ta.Momentum({ period: 10 }),
  new ta.StandardDeviation({ period: 20 }),
  new ta.Maximum({ period: 20, outputs: ["main"] }),
  new ta.Minimum({ period: 20, outputs: ["main"] }),
].map(({ type, options }, position) => ({ type, options: { ...options, name: `f${position}` } }));

const random = seededRandom();
const symbols = Array.from({ length: SYMBOLS }, (_, number) => `S${number}`);
const closes = symbols.map(() => 100);
const barsAt = (time) =>
  symbols.map((symbol, number) => {
    const open = closes[number];
    const close = open * (1 + 0.02 * (random() - 0.5));
    closes[number] = close;
    const [high, low] = [Math.max(open, close) * 1.001, Math.min(open, close) * 0.999];
    return { time, symbol, open, high, low, close, volume: 1000 * random() };
  });
const bars = (from, count) => Array.from({ length: count }, (_, step) => barsAt(from + step)).flat();

const pipeline = new Pipeline({ time: "time", groupBy: "symbol", steps });
pipeline.fit(bars(0, HISTORY_BARS));
for (const bar of bars(HISTORY_BARS, 50)) pipeline.update(bar);

const live = bars(HISTORY_BARS + 50, LIVE_BARS);
const microseconds = new Float64Array(live.length);
for (let row = 0; row < live.length; row++) {
  const start = performance.now();
  pipeline.update(live[row]);
  microseconds[row] = 1000 * (performance.now() - start);
}
microseconds.sort();
const [median, slowest] = [0.5, 0.99].map((share) => microseconds[Math.floor(share * live.length)]);
printTable(
  `update on a pipeline of ${steps.length} indicators over 1,000 symbols, in µs a row`,
  ["median", "99th percentile", `target: ${TARGET_MICROSECONDS} at the median`],
  [[median.toFixed(1), slowest.toFixed(1), verdict(median <= TARGET_MICROSECONDS)]],
);
