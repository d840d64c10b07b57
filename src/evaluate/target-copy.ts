import { type Column, isMissing } from "../frame/cells.js";
import { factorize, recode } from "../frame/labels.js";
import { fitLine } from "../math/least-squares.js";
import { countBelow } from "../math/sorted.js";

/** Fewer rows correlate by chance. */
const FEWEST_ROWS = 10;

export interface Copy {
  /** The first of the rows that has both. */
  readonly row: number;
  readonly correlation: number;
}

/**
 * Whether a column nearly repeats the labels, by value or by rank, over rows in time order.
 *
 * Today's price correlates with tomorrow's at 0.999 and is no leak. So what the column leaves unexplained must be
 * small beside the labels' spread, and also beside their change from one row of a series to the next.
 */
export function findCopy(
  column: Column,
  labels: Column,
  rows: Int32Array,
  groups: Int32Array,
  threshold: number,
): Copy | undefined {
  const shared = rows.filter((row) => !isMissing(column[row]) && !isMissing(labels[row]));
  if (shared.length < FEWEST_ROWS) return undefined;
  const series = shared.map((row) => groups[row]);
  for (const [x, y] of numericViews(column, labels, shared)) {
    const { correlation, ySquares } = fitLine(y, x);
    const unexplained = (1 - correlation ** 2) * (ySquares / y.length);
    const uncertain = Math.min(ySquares / y.length, meanSquaredStep(y, series));
    if (unexplained <= (1 - threshold ** 2) * uncertain) return { row: shared[0], correlation };
  }
  return undefined;
}

/** The two columns as numbers, in each way in which one could be a copy of the other. */
function* numericViews(column: Column, labels: Column, rows: Int32Array): Generator<Float64Array[]> {
  const [x, y] = [column, labels].map((cells) => Array.from(rows, (row) => cells[row]));
  const isQuantity = (cells: unknown[]): boolean =>
    cells.every((cell) => typeof cell === "number" || typeof cell === "boolean");
  const values = (cells: unknown[]): Float64Array => new Float64Array(cells.map(Number));
  // Numbered in order of appearance, two spellings of the same classes are equal.
  const codes = (cells: unknown[]): Float64Array => recode(factorize(cells), (_, code) => code);
  if (!isQuantity(y)) {
    yield [codes(x), codes(y)];
    if (isQuantity(x)) yield [values(x), codes(y)];
  } else if (isQuantity(x)) {
    yield [values(x), values(y)];
    yield [ranks(values(x)), ranks(values(y))];
  }
}

function ranks(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  return values.map((value) => countBelow(sorted, value));
}

/** Infinite if no series has two rows. */
function meanSquaredStep(values: Float64Array, series: Int32Array): number {
  const last = new Map<number, number>();
  let squares = 0;
  for (let at = 0; at < values.length; at++) {
    squares += (values[at] - (last.get(series[at]) ?? values[at])) ** 2;
    last.set(series[at], values[at]);
  }
  return values.length > last.size ? squares / (values.length - last.size) : Number.POSITIVE_INFINITY;
}
