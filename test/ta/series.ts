// Plain arithmetic on whole lists, for the reference formulas. A value that does not exist yet is NaN.

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const mean = (values) => total(values) / values.length;

/** Row by row. */
export const each = (formula, ...lists) =>
  lists[0].map((_, row) => formula(...lists.map((list) => list[row])));
export const plus = (...lists) => each((...values) => total(values), ...lists);
export const minus = (a, b) => each((x, y) => x - y, a, b);
export const times = (a, b) => each((x, y) => x * y, a, b);
export const over = (a, b) => each((x, y) => x / y, a, b);
export const scaled = (factor, x) => x.map((value) => factor * value);
export const orZero = (x) => x.map((value) => value || 0);
export const lag = (x, n = 1) => x.map((_, row) => x[row - n] ?? NaN);
export const change = (x, n = 1) => minus(x, lag(x, n));
export const percentChange = (x, n) => scaled(100, over(change(x, n), lag(x, n)));

export const rolling = (x, n, measure) =>
  x.map((_, row) => (row + 1 < n ? NaN : measure(x.slice(row + 1 - n, row + 1))));
export const sum = (x, n) => rolling(x, n, total);
export const sma = (x, n) => rolling(x, n, mean);
export const highest = (x, n) => rolling(x, n, (values) => Math.max(...values));
export const lowest = (x, n) => rolling(x, n, (values) => Math.min(...values));
export const deviation = (x, n) =>
  rolling(x, n, (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2))));
export const weighted = (x, weights) =>
  rolling(x, weights.length, (values) => total(times(values, weights)) / total(weights));

/** `y = next(y before, row)`, from a start. */
export function scan(x, start, next) {
  let y = start;
  return x.map((_, row) => {
    y = next(y, row);
    return y;
  });
}

/** Takes the first of `seeds` that exists, and then moves towards x by `gain(row)`. */
export const follow = (x, seeds, gain) =>
  scan(x, NaN, (y, row) => (Number.isNaN(y) ? seeds[row] : y + gain(row) * (x[row] - y)));
export const ema = (x, n) => follow(x, sma(x, n), () => 2 / (n + 1));
export const wilder = (x, n) => follow(x, sma(x, n), () => 1 / n);
export const cumulative = (x) => scan(x, 0, (y, row) => y + (x[row] || 0));

export function rsi(x, n) {
  const gains = change(x).map((move) => Math.max(move, 0));
  return each((gain, all) => (100 * gain) / all, wilder(gains, n), wilder(change(x).map(Math.abs), n));
}

/** Where x stands between the extremes of its window, from 0 to 1. A flat window gives 0. */
export const position = (x, n, highs = x, lows = x) =>
  each(
    (value, top, bottom) => (top === bottom ? 0 : (value - bottom) / (top - bottom)),
    x,
    highest(highs, n),
    lowest(lows, n),
  );
