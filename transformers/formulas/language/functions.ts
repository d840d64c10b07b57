// What a function of the language is.
import type { Graph, Node, Term } from "./graph.js";

/** A number of rows, or a duration. */
export type Window = number | string;

/** What is written as a literal, after the operands. A lag and a limit may be left out. */
export type Setting = "window" | "lag" | "limit" | "span" | "share";

export interface Call {
  readonly graph: Graph;
  readonly terms: readonly Term[];
  readonly nodes: readonly Node[];
  /** The setting `window`, for a function that has it. */
  readonly window: Window;
  /** Its other setting, if it has one. */
  readonly amount: number;
}

export interface FormulaFunction {
  /** The names of its operands. */
  readonly operands: readonly string[];
  readonly takesMoreOperands?: boolean;
  readonly settings?: readonly Setting[];
  build(call: Call): Node;
}

export type Functions = Readonly<Record<string, FormulaFunction>>;
