// The operators and functions that read one row.
import { finiteOrNaN } from "../../../src/math/arrays.js";
import type { FormulaFunction, Functions } from "./functions.js";
import type { Graph, Node } from "./graph.js";
import { ROW_OPERATIONS } from "./row-operations.js";
import { AT_ONCE, NEVER, type Start, whenAll, whenChosen, whenEither } from "./start.js";

type Name = keyof typeof ROW_OPERATIONS;

export function constant(graph: Graph, value: number): Node {
  const finite = finiteOrNaN(value);
  return graph.add(`${finite}`, [], {
    start: Number.isNaN(finite) ? NEVER : AT_ONCE,
    run({ length }, out) {
      for (let row = 0; row < length; row++) out[row] = finite;
    },
  });
}

export function apply(graph: Graph, name: Name, ...operands: Node[]): Node {
  const start = startOf(
    name,
    operands.map(({ start }) => start),
  );
  return graph.add(name, operands, { start, run: ROW_OPERATIONS[name] });
}

function startOf(name: Name, starts: readonly Start[]): Start {
  if (name === "isMissing") return AT_ONCE;
  if (name === "fillMissing") return whenEither(starts[0], starts[1]);
  return name === "choose" ? whenChosen(starts[0], starts[1], starts[2]) : whenAll(starts);
}

type Binary = (graph: Graph, a: Node, b: Node) => Node;

function binary(name: Name): Binary {
  return (graph, a, b) => apply(graph, name, a, b);
}

const unequal: Binary = (graph, a, b) => apply(graph, "not", apply(graph, "equal", a, b));

export const BINARY_OPERATORS: Readonly<Record<string, Binary>> = {
  "**": binary("power"),
  "*": binary("multiply"),
  "/": binary("divide"),
  "%": binary("remainder"),
  "+": binary("add"),
  "-": binary("subtract"),
  "<": binary("below"),
  "<=": binary("atMost"),
  ">": (graph, a, b) => apply(graph, "below", b, a),
  ">=": (graph, a, b) => apply(graph, "atMost", b, a),
  "==": binary("equal"),
  "===": binary("equal"),
  "!=": unequal,
  "!==": unequal,
  "&&": binary("and"),
  "||": binary("or"),
};

function plain(name: Name, operands = ["x"]): FormulaFunction {
  return { operands, build: ({ graph, nodes }) => apply(graph, name, ...nodes) };
}

function extreme(name: "min" | "max"): FormulaFunction {
  return {
    operands: ["a", "b"],
    takesMoreOperands: true,
    build: ({ graph, nodes }) => nodes.reduce((best, next) => apply(graph, name, best, next)),
  };
}

export const ROW_FUNCTIONS: Functions = {
  abs: plain("abs"),
  sign: plain("sign"),
  sqrt: plain("sqrt"),
  exp: plain("exp"),
  log: plain("log"),
  log1p: plain("log1p"),
  floor: plain("floor"),
  ceil: plain("ceil"),
  round: plain("round"),
  min: extreme("min"),
  max: extreme("max"),
  clip: {
    operands: ["x", "low", "high"],
    build: ({ graph, nodes: [x, low, high] }) => apply(graph, "min", apply(graph, "max", x, low), high),
  },
  isMissing: plain("isMissing"),
  fillMissing: plain("fillMissing", ["x", "y"]),
};
