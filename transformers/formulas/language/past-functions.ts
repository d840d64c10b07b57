// The functions that read a group's earlier rows, but have no window.
import { type Block, History, NumberKernel, RunningSum } from "../../../src/authoring.js";
import { dropInfinities } from "../../../src/math/arrays.js";
import { createEma } from "../../averages/ema.js";
import { ForwardFill } from "../../common/forward-fill.js";
import type { FormulaFunction, Functions } from "./functions.js";
import type { Graph, Node, Term } from "./graph.js";
import { apply, BINARY_OPERATORS, constant } from "./row-functions.js";
import { delayed, uncounted } from "./start.js";

/** The rows since a value was last present and not 0. */
class RowsSince extends NumberKernel {
  constructor() {
    super({ rows: Number.NaN }, {});
  }

  run(block: Block, input: Float64Array, out: Float64Array): void {
    const { store, at } = this.memory;
    for (let row = 0; row < block.length; row++) out[row] = store[at] = input[row] ? 0 : store[at] + 1;
  }
}

/** A running sum that is NaN before the first value. */
class CumulativeSum extends NumberKernel<{ total: RunningSum }> {
  constructor() {
    super({ count: 0 }, { total: new RunningSum() });
  }

  run(block: Block, input: Float64Array, out: Float64Array): void {
    const { store, at } = this.memory;
    this.state.total.run(block, input, out);
    for (let row = 0; row < block.length; row++) {
      if (!Number.isNaN(input[row])) store[at]++;
      if (store[at] === 0) out[row] = Number.NaN;
    }
  }
}

function lag(graph: Graph, x: Term, rows: number): Node {
  return graph.carry("lag", [x], rows, {
    start: delayed(x.node.start, rows),
    lag: rows,
    createKernel: () => new History(rows),
    run: (block, out, operands, history) => history.push(block, operands[0]).lag(block, rows, out),
  }).node;
}

function lagged(combine: (graph: Graph, now: Node, earlier: Node) => Node): FormulaFunction {
  return {
    operands: ["x"],
    settings: ["lag"],
    build: ({ graph, terms: [x], amount }) => combine(graph, x.node, lag(graph, x, amount)),
  };
}

function crossing(now: string, before: string): FormulaFunction {
  return {
    operands: ["x", "y"],
    build({ graph, terms: [x, y] }) {
      const isAcross = BINARY_OPERATORS[now](graph, x.node, y.node);
      return apply(
        graph,
        "and",
        isAcross,
        BINARY_OPERATORS[before](graph, lag(graph, x, 1), lag(graph, y, 1)),
      );
    },
  };
}

export const PAST_FUNCTIONS: Functions = {
  lag: lagged((_graph, _now, earlier) => earlier),
  diff: lagged((graph, now, earlier) => apply(graph, "subtract", now, earlier)),
  pctChange: lagged((graph, now, earlier) =>
    apply(graph, "subtract", apply(graph, "divide", now, earlier), constant(graph, 1)),
  ),
  ffill: {
    operands: ["x"],
    settings: ["limit"],
    build: ({ graph, terms: [x], amount: limit }) =>
      graph.carry("ffill", [x], limit, {
        start: x.node.start,
        createKernel: () => new ForwardFill(),
        run: (block, out, operands, filler) => filler.run(block, operands[0], limit, out),
      }).node,
  },
  ema: {
    operands: ["x"],
    settings: ["span"],
    build: ({ graph, terms: [x], amount: span }) =>
      graph.carry("ema", [x], span, {
        start: x.node.start,
        createKernel: () => createEma({ span }),
        run: (block, out, operands, average) => average.run(block, operands[0], out),
      }).node,
  },
  cumSum: {
    operands: ["x"],
    build: ({ graph, terms: [x] }) =>
      graph.carry("cumSum", [x], undefined, {
        start: x.node.start,
        createKernel: () => new CumulativeSum(),
        run: (block, out, operands, sum) => {
          sum.run(block, operands[0], out);
          dropInfinities(out, block.length);
        },
      }).node,
  },
  crossesAbove: crossing(">", "<="),
  crossesBelow: crossing("<", ">="),
  rowsSince: {
    operands: ["x"],
    build: ({ graph, terms: [x] }) =>
      graph.carry("rowsSince", [x], undefined, {
        start: uncounted(x.node.start),
        createKernel: () => new RowsSince(),
        run: (block, out, operands, counter) => counter.run(block, operands[0], out),
      }).node,
  },
};
