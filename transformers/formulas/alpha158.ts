import { defineFeature, keepsAny, option } from "../../src/authoring.js";
import { compile } from "./language/compile.js";
import { lineagesOf } from "./language/lineage.js";
import { Program } from "./language/program.js";
import { FormulaState } from "./language/state.js";

const ROLES = ["open", "high", "low", "close", "volume", "vwap"] as const;

const BAR_FACTORS = {
  kmid: "(close - open) / open",
  klen: "(high - low) / open",
  kmid2: "(close - open) / (high - low)",
  kup: "(high - max(open, close)) / open",
  kup2: "(high - max(open, close)) / (high - low)",
  klow: "(min(open, close) - low) / open",
  klow2: "(min(open, close) - low) / (high - low)",
  ksft: "(2 * close - high - low) / open",
  ksft2: "(2 * close - high - low) / (high - low)",
  open0: "open / close",
  high0: "high / close",
  low0: "low / close",
  vwap0: "vwap / close",
};

function windowFactors(n: number): Record<string, string> {
  return {
    roc: `lag(close, ${n}) / close`,
    ma: `mean(close, ${n}) / close`,
    std: `std(close, ${n}) / close`,
    beta: `slope(close, ${n}) / close`,
    rsqr: `rSquared(close, ${n})`,
    resi: `residual(close, ${n}) / close`,
    max: `highest(high, ${n}) / close`,
    min: `lowest(low, ${n}) / close`,
    qtlu: `quantile(close, ${n}, 0.8) / close`,
    qtld: `quantile(close, ${n}, 0.2) / close`,
    rank: `tsRank(close, ${n})`,
    rsv: `(close - lowest(low, ${n})) / (highest(high, ${n}) - lowest(low, ${n}))`,
    imax: `(${n} - rowsSinceHighest(high, ${n})) / ${n}`,
    imin: `(${n} - rowsSinceLowest(low, ${n})) / ${n}`,
    imxd: `(rowsSinceLowest(low, ${n}) - rowsSinceHighest(high, ${n})) / ${n}`,
    corr: `corr(close, log1p(volume), ${n})`,
    cord: `corr(close / lag(close, 1), log1p(volume / lag(volume, 1)), ${n})`,
    cntp: `mean(close > lag(close, 1), ${n})`,
    cntn: `mean(close < lag(close, 1), ${n})`,
    cntd: `mean(sign(diff(close, 1)), ${n})`,
    sump: `sum(max(diff(close, 1), 0), ${n}) / sum(abs(diff(close, 1)), ${n})`,
    sumn: `sum(max(-diff(close, 1), 0), ${n}) / sum(abs(diff(close, 1)), ${n})`,
    sumd: `sum(diff(close, 1), ${n}) / sum(abs(diff(close, 1)), ${n})`,
    vma: `mean(volume, ${n}) / volume`,
    vstd: `std(volume, ${n}) / volume`,
    wvma: `std(abs(pctChange(close, 1)) * volume, ${n}) / mean(abs(pctChange(close, 1)) * volume, ${n})`,
    vsump: `sum(max(diff(volume, 1), 0), ${n}) / sum(abs(diff(volume, 1)), ${n})`,
    vsumn: `sum(max(-diff(volume, 1), 0), ${n}) / sum(abs(diff(volume, 1)), ${n})`,
    vsumd: `sum(diff(volume, 1), ${n}) / sum(abs(diff(volume, 1)), ${n})`,
  };
}

/** The formulas in the order of the outputs. */
function factors(windows: readonly number[], roleCount: number): [string, string][] {
  const ofBar = Object.entries(BAR_FACTORS).filter(
    ([name]) => name !== "vwap0" || roleCount === ROLES.length,
  );
  const byWindow = windows.map(windowFactors);
  const ofWindows = Object.keys(byWindow[0]).flatMap((family) =>
    windows.map((n, position): [string, string] => [`${family}${n}`, byWindow[position][family]]),
  );
  return [...ofBar, ...ofWindows];
}

/**
 * The 158 factors of Qlib's Alpha158, written as [formulas](../formulas.md#alpha158): 13 of one bar, then 29 families
 * for each window in turn. Without a column for `vwap` in the first fit, `vwap0` is left out. No factor compares
 * symbols. Those that `outputs` leaves out are not computed.
 *
 * Warm-up: one row more than the longest window.
 *
 * Missing values: a factor is NaN while its window holds a missing value, and where its divisor is 0. Qlib skips
 * missing values, uses short windows at the start, and adds 1e-12 to divisors.
 *
 * @example
 * const bars = { open: [10, 11], high: [12, 13], low: [9, 10], close: [11, 13], volume: [100, 300] };
 * new Alpha158({ windows: [2] }).fit(bars).column("alpha158__vma2"); // => [NaN, 2 / 3]
 */
export class Alpha158 extends defineFeature({
  type: "Alpha158",
  summary: "Qlib's 158 factors of price and volume.",
  options: {
    windows: option.list(option.count("The windows, in rows.", { min: 2 }), { default: [5, 10, 20, 30, 60] }),
  },
  reads: ROLES,
  lastRoleIsOptional: true,
  outputs: ({ options, columns }) => factors(options.windows, columns.length).map(([name]) => name),
  lineages({ options, columns }) {
    const { graph, results } = compile(Object.fromEntries(factors(options.windows, columns.length)));
    const columnOf = (role: string): string => columns[Array.from<string>(ROLES).indexOf(role)];
    return lineagesOf(graph, results, columnOf);
  },
  infallible: true,
  fixedState: true,
  prepare({ options, columns, usedOutputs }) {
    const all = factors(options.windows, columns.length);
    const { graph, results } = compile(Object.fromEntries(all.filter(([name]) => keepsAny(options, [name]))));
    const given = ROLES.slice(0, columns.length).map((role) => graph.input(role));
    return {
      graph,
      program: Program.ofWhole(
        graph,
        given,
        all.map(([name]) => results.get(name)),
        usedOutputs,
      ),
    };
  },
  state: ({ prepared, clock }) => new FormulaState(prepared.graph, clock),
  run(block, { kernels }, { prepared }) {
    prepared.program.run(block, kernels);
  },
}) {}
