// When a node has its first value, on inputs without a gap.
import type { Writes } from "../../../src/authoring.js";

export type Start = Pick<Writes, "warmUp" | "start">;

export const AT_ONCE: Start = { warmUp: 1, start: "afterWarmUp" };
export const NEVER: Start = { warmUp: 1, start: "never" };

/** For what needs all of its operands. */
export function whenAll(starts: readonly Start[]): Start {
  if (starts.some(({ start }) => start === "never")) return NEVER;
  return {
    warmUp: Math.max(1, ...starts.map(({ warmUp }) => warmUp)),
    start: starts.some(({ start }) => start === "unknown") ? "unknown" : "afterWarmUp",
  };
}

/** For what needs just one of two. */
export function whenEither(a: Start, b: Start): Start {
  if (a.start === "never" || b.start === "never") return a.start === "never" ? b : a;
  if (a.warmUp === b.warmUp) return a.start === "afterWarmUp" ? a : b;
  return a.warmUp < b.warmUp ? a : b;
}

/** For a choice, which is sure of a value only once both branches have one. */
export function whenChosen(test: Start, a: Start, b: Start): Start {
  const hasDeadBranch = a.start === "never" || b.start === "never";
  return whenAll(hasDeadBranch ? [test, uncounted(whenEither(a, b))] : [test, a, b]);
}

export function delayed({ warmUp, start }: Start, rows: number): Start {
  return start === "never" ? NEVER : { warmUp: warmUp + rows, start };
}

/** For what the data, and no count of rows, decides. */
export function uncounted({ warmUp, start }: Start): Start {
  return start === "never" ? NEVER : { warmUp, start: "unknown" };
}
