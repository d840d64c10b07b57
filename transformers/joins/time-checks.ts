// A join compares two columns of times, which is sound only if both are written alike.
import { NopeekError } from "../../src/errors.js";
import { maximum, minimum } from "../../src/math/statistics.js";
import type { Clock } from "../../src/time/clock.js";
import { isLongNumber, kindOfNumber, type NumberKind } from "../../src/time/epoch.js";
import { show } from "../../src/wording.js";

/** What all the times of a column look like, and one of them. */
export interface TimeStyle {
  readonly kind: NumberKind;
  readonly example: unknown;
}

/** Undefined where they could be anything, such as small counts. */
export function styleOf(
  cells: ArrayLike<unknown>,
  times: Float64Array,
  { timeUnit }: Clock,
): TimeStyle | undefined {
  if (times.length === 0 || timeUnit === "count") return undefined;
  const kind = kindOfNumber(minimum(times));
  if (kind === undefined || kind !== kindOfNumber(maximum(times))) return undefined;
  const example = cells[0];
  const isUnitGuessed =
    timeUnit === undefined && (typeof example === "number" || typeof example === "bigint");
  return isUnitGuessed || kind === "milliseconds" || kind === "finer" ? { kind, example } : undefined;
}

export function requireSameStyle(
  table: TimeStyle | undefined,
  other: TimeStyle | undefined,
  column: string,
): void {
  if (!table || !other || table.kind === other.kind) return;
  const reason = `the joined table has times such as ${show(table.example)}, and these rows have ${show(other.example)}, so the two cannot be compared. Give both as Dates, as ISO text, or as numbers in one unit.`;
  throw new NopeekError("INVALID_TIME", reason, { column });
}

/** The fraction of a microsecond that reading a time has cut off. */
export function cutDigits(cell: unknown, { timeUnit }: Clock): number {
  const text =
    typeof cell === "bigint" || (typeof cell === "number" && timeUnit === "ns") ? String(cell) : cell;
  if (typeof text !== "string") return 0;
  if (isLongNumber(text)) return timeUnit === "ns" ? Number(text.slice(-3)) / 1000 : 0;
  return text.length > 26 ? Number(`0.${/[.,]\d{6}(\d+)/.exec(text)?.[1] ?? 0}`) : 0;
}
