// The panel that several suites share, and its 28 features. The peers' scripts import it, so it loads no library.
import { prices, seededRandom } from "./measure.mjs";

export const SYMBOLS = 500;
export const DAYS = 2000;
export const WINDOWS = [5, 10, 20, 30, 60];
export const LAGS = [1, 2, 3, 5, 10];
export const SPANS = [12, 26, 50];
export const BY_SYMBOL = { time: "date", groupBy: "symbol" };
const DAY = 86_400_000;

export const PANEL_PIPELINE = {
  ...BY_SYMBOL,
  steps: [
    {
      type: "Rolling",
      options: { columns: "close", window: WINDOWS, functions: ["mean", "std", "min", "max"] },
    },
    { type: "Lags", options: { columns: "close", lags: LAGS } },
    { type: "ExponentialMovingFeature", options: { columns: "close", span: SPANS } },
  ],
};

/** Daily closes, sorted by date. */
export function dailyCloses(symbols = SYMBOLS, days = DAYS) {
  const walks = Array.from({ length: symbols }, (_, symbol) => prices(days, symbol + 1));
  const names = walks.map((_, symbol) => `S${symbol}`);
  const close = new Float64Array(symbols * days).map(
    (_, row) => walks[row % symbols][Math.floor(row / symbols)],
  );
  return {
    date: close.map((_, row) => Date.UTC(2016, 0, 1) + DAY * Math.floor(row / symbols)),
    symbol: Array.from(close, (_, row) => names[row % symbols]),
    close,
  };
}

/** The same with whole bars. */
export function dailyBars(symbols, days) {
  const random = seededRandom();
  const { date, symbol, close } = dailyCloses(symbols, days);
  const open = close.map((price) => price * (1 + 0.002 * (random() - 0.5)));
  return {
    date,
    symbol,
    open,
    high: close.map((price, row) => Math.max(price, open[row]) * (1 + 0.001 * random())),
    low: close.map((price, row) => Math.min(price, open[row]) * (1 - 0.001 * random())),
    close,
    volume: close.map(() => Math.ceil(1e6 * random())),
    vwap: close.map((price, row) => (price + open[row]) / 2),
  };
}

/** As a vendor's file has them: with written dates, and four decimals. */
export function inFileForm({ date, symbol, close }) {
  return {
    date: Array.from(date, (time) => new Date(time).toISOString().slice(0, 10)),
    symbol,
    close: close.map((price) => Number(price.toFixed(4))),
  };
}
