import { copyRange } from "../../../src/math/arrays.js";

export const FUNCTION_NAMES = ["add", "sub", "mul", "div", "sqrt", "log", "abs", "neg", "inv"] as const;

export type FunctionName = (typeof FUNCTION_NAMES)[number];

/** A function, or the position of a column. */
export type Term = FunctionName | number;

/** An expression tree in prefix order: each function is followed by its arguments. */
export type Formula = readonly Term[];

export function arity(term: Term): number {
  if (typeof term === "number") return 0;
  return term === "add" || term === "sub" || term === "mul" || term === "div" ? 2 : 1;
}

/** The position right after the subtree that starts at `start`. */
export function subtreeEnd(formula: Formula, start: number): number {
  let end = start;
  for (let open = 1; open > 0; end++) open += arity(formula[end]) - 1;
  return end;
}

/** Hands out the buffer for one level of the stack of intermediate results. */
export type Buffers = (level: number) => Float64Array;

/**
 * The formula's value on the first `length` rows, in the buffer of level 0. A step whose result is not finite
 * gives 0, and so does one with a missing argument.
 */
export function evaluate(
  formula: Formula,
  columns: readonly Float64Array[],
  length: number,
  buffers: Buffers,
): Float64Array {
  let level = 0;
  for (let position = formula.length - 1; position >= 0; position--) {
    const term = formula[position];
    if (typeof term === "number") {
      copyRange(columns[term], 0, length, buffers(level++), 0);
    } else {
      const first = buffers(level - 1);
      level -= arity(term) - 1;
      applyFunction(term, first, buffers(level - 1), length);
    }
  }
  return buffers(0);
}

function finiteOrZero(value: number): number {
  return Number.isFinite(value) ? value : 0;
}

/** The result replaces the last argument, which is also the first if there is just one. */
function applyFunction(name: FunctionName, first: Float64Array, last: Float64Array, length: number): void {
  switch (name) {
    case "add":
      for (let row = 0; row < length; row++) last[row] = finiteOrZero(first[row] + last[row]);
      break;
    case "sub":
      for (let row = 0; row < length; row++) last[row] = finiteOrZero(first[row] - last[row]);
      break;
    case "mul":
      for (let row = 0; row < length; row++) last[row] = finiteOrZero(first[row] * last[row]);
      break;
    case "div":
      for (let row = 0; row < length; row++) last[row] = finiteOrZero(first[row] / last[row]);
      break;
    case "sqrt":
      for (let row = 0; row < length; row++) last[row] = finiteOrZero(Math.sqrt(Math.abs(last[row])));
      break;
    case "log":
      for (let row = 0; row < length; row++) last[row] = finiteOrZero(Math.log(Math.abs(last[row])));
      break;
    case "abs":
      for (let row = 0; row < length; row++) last[row] = finiteOrZero(Math.abs(last[row]));
      break;
    case "neg":
      for (let row = 0; row < length; row++) last[row] = finiteOrZero(-last[row]);
      break;
    case "inv":
      for (let row = 0; row < length; row++) last[row] = finiteOrZero(1 / last[row]);
      break;
  }
}
