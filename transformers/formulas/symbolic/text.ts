// Formulas as text, such as `add(mul(a, b), log("Adj Close"))`. Reading one only ever looks names up.
import { arity, type Formula, FUNCTION_NAMES, type Term } from "./formula.js";

const PLAIN_NAME = /^\w+$/;
/** A quoted name, a function with its bracket, or a plain name. */
const TERM = /"(?:[^"\\]|\\.)*"|\w+\(?/gs;

function spell(column: string): string {
  return PLAIN_NAME.test(column) ? column : JSON.stringify(column);
}

/** Undefined if the terms are not exactly one tree. */
function write(formula: Formula, columns: readonly string[]): string | undefined {
  const stack: string[] = [];
  for (const term of [...formula].reverse()) {
    if (stack.length < arity(term)) return undefined;
    const parts = stack.splice(stack.length - arity(term)).reverse();
    stack.push(typeof term === "number" ? spell(columns[term]) : `${term}(${parts.join(", ")})`);
  }
  return stack.length === 1 ? stack[0] : undefined;
}

export function formulaText(formula: Formula, columns: readonly string[]): string {
  return write(formula, columns) ?? "";
}

/** The reverse of `formulaText`. It is empty for any text that `formulaText` would not have written. */
export function readFormula(text: string, columns: readonly string[]): Formula {
  const terms = new Map<string, Term>([
    ...FUNCTION_NAMES.map((name) => [`${name}(`, name] as const),
    ...columns.map((column, position) => [spell(column), position] as const),
  ]);
  const formula = [...text.matchAll(TERM)].flatMap(([word]) => terms.get(word) ?? []);
  return write(formula, columns) === text ? formula : [];
}
