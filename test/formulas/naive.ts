// The formula language by its definition: every window is cut out and worked through on its own.

export interface Panel {
  readonly day: readonly number[];
  readonly symbol: readonly string[];
}

/** A value for each row of the panel. */
export type Series = number[];
export type Window = number | string;

const missing = Number.NaN;
const isPresent = (value: number): boolean => !Number.isNaN(value);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const isFlat = (values: number[]): boolean => values.every((value) => value === values[0]);
const mean = (values: number[]): number => (isFlat(values) ? values[0] : sum(values) / values.length);
const centered = (values: number[]): number[] => values.map((value) => value - mean(values));
const dot = (a: number[], b: number[]): number => sum(a.map((value, at) => value * b[at]));
const moment = (values: number[], power: number): number =>
  sum(centered(values).map((value) => value ** power)) / values.length;
const covariance = (a: number[], b: number[]): number => dot(centered(a), centered(b)) / (a.length - 1);
const correlation = (a: number[], b: number[]): number =>
  covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
const percentile = (values: number[], own: number): number =>
  (values.filter((value) => value < own).length + values.filter((value) => value <= own).length + 1) /
  2 /
  values.length;

function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = share * (sorted.length - 1);
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

export const OPERATORS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "<": (a, b) => +(a < b),
  "<=": (a, b) => +(a <= b),
  ">": (a, b) => +(a > b),
  ">=": (a, b) => +(a >= b),
  "==": (a, b) => +(a === b),
  "!=": (a, b) => +(a !== b),
  "&&": (a, b) => +(a !== 0 && b !== 0),
  "||": (a, b) => +(a !== 0 || b !== 0),
};

export const OF_ROW: Record<string, (x: number) => number> = {
  "-": (x) => -x,
  "!": (x) => (isPresent(x) ? +(x === 0) : missing),
  isMissing: (x) => +!isPresent(x),
  ...Object.fromEntries(
    (["abs", "sign", "sqrt", "exp", "log", "log1p", "floor", "ceil", "round"] as const).map((name) => [
      name,
      Math[name],
    ]),
  ),
};

export const OF_TWO: Record<string, (x: number, y: number) => number> = {
  min: Math.min,
  max: Math.max,
  fillMissing: (x, y) => (isPresent(x) ? x : y),
};

/** Each gets the group's values up to this row, and a whole number. */
export const OF_PAST: Record<string, (past: number[], k: number) => number> = {
  lag: (past, k) => past.at(-1 - k) ?? missing,
  diff: (past, k) => past[past.length - 1] - OF_PAST.lag(past, k),
  pctChange: (past, k) => past[past.length - 1] / OF_PAST.lag(past, k) - 1,
  ffill: (past, k) => past.slice(-1 - k).findLast(isPresent) ?? missing,
  ema(past, span) {
    const alpha = 2 / (span + 1);
    let average = missing;
    let last = 0;
    for (const [at, value] of past.entries()) {
      if (!isPresent(value)) continue;
      const weight = (1 - alpha) ** (at - last);
      average = isPresent(average) ? (weight * average + alpha * value) / (weight + alpha) : value;
      last = at;
    }
    return average;
  },
};

export const OF_ALL_PAST: Record<string, (past: number[]) => number> = {
  cumSum: (past) => (past.some(isPresent) ? sum(past.filter(isPresent)) : missing),
  rowsSince: (past) => (past.some(Boolean) ? past.toReversed().findIndex(Boolean) : missing),
};

/** A window's non-missing values, their positions from 1, and this row's value and position. */
interface Cut {
  readonly xs: number[];
  readonly at: number[];
  readonly own: number;
  readonly rows: number;
}

const slope = ({ xs, at }: Cut): number => covariance(xs, at) / covariance(at, at);

export const OF_WINDOW: Record<string, (cut: Cut) => number> = {
  sum: ({ xs }) => sum(xs),
  mean: ({ xs }) => mean(xs),
  product: ({ xs }) => xs.reduce((product, x) => product * x, 1),
  variance: ({ xs }) => covariance(xs, xs),
  std: ({ xs }) => Math.sqrt(covariance(xs, xs)),
  skew: ({ xs, xs: { length: m } }) =>
    m < 3 ? missing : ((Math.sqrt(m * (m - 1)) / (m - 2)) * moment(xs, 3)) / moment(xs, 2) ** 1.5,
  kurtosis: ({ xs, xs: { length: m } }) =>
    m < 4
      ? missing
      : ((m - 1) / ((m - 2) * (m - 3))) * ((m + 1) * (moment(xs, 4) / moment(xs, 2) ** 2 - 3) + 6),
  median: ({ xs }) => quantile(xs, 0.5),
  quantile: ({ xs }) => quantile(xs, 0.25),
  lowest: ({ xs }) => Math.min(...xs),
  highest: ({ xs }) => Math.max(...xs),
  rowsSinceLowest: ({ xs, at, rows }) => rows - at[xs.indexOf(Math.min(...xs))],
  rowsSinceHighest: ({ xs, at, rows }) => rows - at[xs.indexOf(Math.max(...xs))],
  tsRank: ({ xs, own }) => (isPresent(own) ? percentile(xs, own) : missing),
  count: ({ xs }) => xs.length,
  linearMean: ({ xs, at }) => dot(xs, at) / sum(at),
  slope,
  rSquared: ({ xs, at }) => correlation(xs, at) ** 2,
  residual: (cut) => cut.own - mean(cut.xs) - slope(cut) * (cut.rows - mean(cut.at)),
};

export const OF_PAIRS = { cov: covariance, corr: correlation };

export const OF_SECTION: Record<string, (values: number[], own: number) => number> = {
  rank: percentile,
  zscore: (values, own) => (isFlat(values) ? 0 : (own - mean(values)) / Math.sqrt(moment(values, 2))),
  demean: (values, own) => own - mean(values),
  scale: (values, own) => own / sum(values.map(Math.abs)),
};

export class Naive {
  /** For each row, those of its group up to itself. */
  private readonly earlier: number[][];

  constructor(private readonly panel: Panel) {
    const { symbol } = panel;
    this.earlier = symbol.map((own, row) =>
      [...symbol.keys()].filter((other) => other <= row && symbol[other] === own),
    );
  }

  each(value: (row: number) => number): Series {
    return this.panel.day
      .map((_, row) => value(row))
      .map((result) => (Number.isFinite(result) ? result : missing));
  }

  operator(name: string, a: Series, b: Series): Series {
    return this.each((row) =>
      isPresent(a[row]) && isPresent(b[row]) ? OPERATORS[name](a[row], b[row]) : missing,
    );
  }

  past(x: Series, value: (past: number[]) => number): Series {
    return this.each((row) => value(this.earlier[row].map((other) => x[other])));
  }

  window(name: string, x: Series, window: Window): Series {
    return this.each((row) => {
      const rows = this.rowsIn(row, window);
      const at = rows.flatMap((other, position) => (isPresent(x[other]) ? [position + 1] : []));
      if ((name === "count" ? rows : at).length < (typeof window === "number" ? window : 1)) return missing;
      return OF_WINDOW[name]({
        xs: at.map((position) => x[rows[position - 1]]),
        at,
        own: x[row],
        rows: rows.length,
      });
    });
  }

  pairs(name: keyof typeof OF_PAIRS, x: Series, y: Series, window: Window): Series {
    return this.each((row) => {
      const rows = this.rowsIn(row, window).filter((other) => isPresent(x[other]) && isPresent(y[other]));
      if (rows.length < (typeof window === "number" ? window : 1)) return missing;
      return OF_PAIRS[name](
        rows.map((other) => x[other]),
        rows.map((other) => y[other]),
      );
    });
  }

  section(name: string, x: Series): Series {
    const { day } = this.panel;
    const valuesAt = (row: number): number[] =>
      x.filter((value, other) => day[other] === day[row] && isPresent(value));
    return this.each((row) => (isPresent(x[row]) ? OF_SECTION[name](valuesAt(row), x[row]) : missing));
  }

  private rowsIn(row: number, window: Window): number[] {
    const { day } = this.panel;
    if (typeof window === "number") return this.earlier[row].slice(-window);
    return this.earlier[row].filter((other) => day[other] > day[row] - Number.parseInt(window, 10));
  }
}
