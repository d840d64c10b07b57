// Every function by name, and what to say about a name that is none.
import { suggest } from "../../../src/wording.js";
import { COMPARISONS, type Comparison } from "../../cross-section/comparisons.js";
import type { FormulaFunction } from "./functions.js";
import { PAST_FUNCTIONS } from "./past-functions.js";
import { ROW_FUNCTIONS } from "./row-functions.js";
import { WINDOW_FUNCTIONS } from "./window-functions.js";

function across(name: string, compare: Comparison): FormulaFunction {
  return {
    operands: ["x"],
    build: ({ graph, nodes }) => graph.add(name, nodes, { start: nodes[0].start, compare }),
  };
}

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map(
  Object.entries({
    ...ROW_FUNCTIONS,
    ...PAST_FUNCTIONS,
    ...WINDOW_FUNCTIONS,
    rank: across("rank", COMPARISONS.percentile),
    zscore: across("zscore", COMPARISONS.zscore),
    demean: across("demean", COMPARISONS.demean),
    scale: across("scale", COMPARISONS.scale),
  }),
);

/** What Qlib, WorldQuant's paper and pandas call them, where spelling alone would point elsewhere. */
const OTHER_NAMES = {
  lag: ["Ref", "delay", "shift"],
  diff: ["Delta", "delta"],
  mean: ["sma", "avg", "average", "ts_mean"],
  sum: ["ts_sum"],
  std: ["stddev"],
  variance: ["Var", "var"],
  highest: ["Max", "ts_max"],
  lowest: ["Min", "ts_min"],
  rowsSinceHighest: ["IdxMax", "ts_argmax"],
  rowsSinceLowest: ["IdxMin", "ts_argmin"],
  tsRank: ["Rank"],
  linearMean: ["WMA", "wma", "decay_linear"],
  corr: ["correlation"],
  cov: ["covariance"],
  max: ["Greater"],
  min: ["Less"],
  log: ["ln"],
  fillMissing: ["fillna", "coalesce"],
  isMissing: ["isna", "isNaN"],
};

export function suggestFunction(name: string): string {
  if (/^(if|iif|where)$/i.test(name)) return " Write condition ? a : b.";
  if (/^pow(er)?$/i.test(name)) return " Write a ** b.";
  const ours = Object.entries(OTHER_NAMES).find(([, others]) => others.includes(name));
  return suggest(name, ours ? [ours[0]] : [...FUNCTIONS.keys(), "col"]);
}
