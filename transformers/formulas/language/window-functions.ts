// The functions of a window. All that have the same operand and length ask one kernel.
import {
  type Block,
  LINE_PARTS,
  lines,
  PairedWindow,
  PivotTracker,
  PRODUCTS,
  RollingWindow,
  type Statistic,
} from "../../../src/authoring.js";
import { dropInfinities, finiteOrNaN } from "../../../src/math/arrays.js";
import { writeCount } from "../../windows/window-functions.js";
import { windowSize } from "../../windows/window-size.js";
import type { Call, FormulaFunction, Functions, Window } from "./functions.js";
import type { Carrier, Node } from "./graph.js";
import { apply } from "./row-functions.js";
import { AT_ONCE, delayed, NEVER, type Start, uncounted, whenAll } from "./start.js";

const PRODUCT: Statistic = (_, view) => new PivotTracker(PRODUCTS, view);
const LINE: Statistic = (_, view) => new PivotTracker(lines(view), view);

/** The statistics that place the last row within its window. */
const OF_LAST_ROW = new Set(["tsRank", "residual", "rowsSinceLowest", "rowsSinceHighest"]);

type Read<Own> = (kernel: Own, out: Float64Array, block: Block) => unknown;

/** A tick adds nothing to a window, although an operand such as `isMissing(x)` has a value there. */
function eventsOf(block: Block, operand: Float64Array): Float64Array {
  return block.isTick ? block.scratch().fill(Number.NaN) : operand;
}

function windowOf({ graph, terms, nodes: [x], window }: Call): Carrier<RollingWindow> {
  return graph.carry("window", terms, window, {
    start: x.start,
    width: 0,
    needsRow: typeof window === "number",
    createKernel: (clock) => new RollingWindow(windowSize(window, clock)),
    run: (block, _out, operands, kernel) => kernel.push(block, eventsOf(block, operands[0])),
  });
}

function pairsOf({ graph, terms, nodes, window }: Call): Carrier<PairedWindow> {
  return graph.carry("pairs", terms, window, {
    start: whenAll(nodes.map(({ start }) => start)),
    width: 0,
    needsRow: typeof window === "number",
    createKernel: (clock) => new PairedWindow(windowSize(window, clock)),
    run: (block, _out, operands, kernel) => kernel.push(block, eventsOf(block, operands[0]), operands[1]),
  });
}

function startOf({ start }: Node, window: Window, valuesNeeded: number): Start {
  if (typeof window === "number") return window < valuesNeeded ? NEVER : delayed(start, window - 1);
  // A window of time may never hold as many rows as it needs.
  return valuesNeeded > 1 ? uncounted(delayed(start, valuesNeeded - 1)) : start;
}

function ask<Own>(
  carrier: Carrier<Own>,
  { window }: Call,
  label: string,
  valuesNeeded: number,
  read: Read<Own>,
): Node {
  return carrier.ask(label, {
    start: startOf(carrier.node, window, valuesNeeded),
    needsRow: OF_LAST_ROW.has(label) || undefined,
    run(block, out, _operands, kernel) {
      read(kernel, out, block);
      dropInfinities(out, block.length);
    },
  });
}

function windowed(build: FormulaFunction["build"], operands = ["x"]): FormulaFunction {
  return { operands, settings: ["window"], build };
}

function statistic(name: string, valuesNeeded: number, read: Read<RollingWindow>): FormulaFunction {
  return windowed((call) => ask(windowOf(call), call, name, valuesNeeded, read));
}

function paired(name: string, read: Read<PairedWindow>): FormulaFunction {
  return windowed((call) => ask(pairsOf(call), call, name, 2, read), ["x", "y"]);
}

function quantile(call: Call, share: number): Node {
  return ask(windowOf(call), call, `quantile ${share}`, 1, (window, out) => window.quantile(share, out));
}

function tsRank(call: Call): Node {
  const carrier = windowOf(call);
  const rank = ask(carrier, call, "tsRank", 1, (window, out) => window.rank(out));
  return apply(
    call.graph,
    "divide",
    rank,
    ask(carrier, call, "present", 1, (window, out) => window.count(out)),
  );
}

function count(call: Call): Node {
  const rowsNeeded = typeof call.window === "number" ? call.window : 1;
  return windowOf(call).ask("count", {
    start: delayed(AT_ONCE, rowsNeeded - 1),
    run: (block, out, _operands, window) => writeCount(block, window, rowsNeeded, out),
  });
}

/** One pass over a window gives all three parts of its line. */
function linePart(name: (typeof LINE_PARTS)[number]): FormulaFunction {
  const part = LINE_PARTS.indexOf(name);
  return windowed((call) => {
    const carrier = windowOf(call);
    const start = startOf(carrier.node, call.window, 2);
    const line = carrier.ask("line", {
      start,
      width: LINE_PARTS.length,
      run: (_block, out, _operands, window) => window.track(LINE, 0, out),
    });
    return call.graph.add(name, [line], {
      start,
      needsRow: OF_LAST_ROW.has(name) || undefined,
      run({ length }, out, { 0: parts }) {
        for (let row = 0; row < length; row++)
          out[row] = Number.isFinite(parts[row]) ? finiteOrNaN(parts[part * length + row]) : Number.NaN;
      },
    });
  });
}

export const WINDOW_FUNCTIONS: Functions = {
  sum: statistic("sum", 1, (window, out) => window.sum(out)),
  mean: statistic("mean", 1, (window, out) => window.mean(out)),
  product: statistic("product", 1, (window, out) => window.track(PRODUCT, 0, out)),
  variance: statistic("variance", 2, (window, out) => window.variance(1, out)),
  std: statistic("std", 2, (window, out) => window.std(1, out)),
  skew: statistic("skew", 3, (window, out) => window.skewness(out)),
  kurtosis: statistic("kurtosis", 4, (window, out) => window.kurtosis(out)),
  quantile: { operands: ["x"], settings: ["window", "share"], build: (call) => quantile(call, call.amount) },
  median: windowed((call) => quantile(call, 0.5)),
  lowest: statistic("lowest", 1, (window, out) => window.min(out)),
  highest: statistic("highest", 1, (window, out) => window.max(out)),
  rowsSinceLowest: statistic("rowsSinceLowest", 1, (window, out) => window.rowsSinceMin("oldest", out)),
  rowsSinceHighest: statistic("rowsSinceHighest", 1, (window, out) => window.rowsSinceMax("oldest", out)),
  tsRank: windowed(tsRank),
  count: windowed(count),
  linearMean: statistic("linearMean", 1, (window, out) => window.linearMean(out)),
  slope: linePart("slope"),
  rSquared: linePart("rSquared"),
  residual: linePart("residual"),
  cov: paired("cov", (pairs, out) => pairs.covariance(1, out)),
  corr: paired("corr", (pairs, out) => pairs.correlation(out)),
};
