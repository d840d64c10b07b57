// A window's sum, mean, variance, standard deviation, maximum and minimum. Results may run one value past their end.
import {
  advanceMaxima,
  advanceSquares,
  advanceSums,
  buildMaxima,
  buildSquares,
  buildSums,
  mendFlatSums,
  TAIL,
} from "./shared/pivot-totals";

// The callers in src/kernels/window/common-totals.ts number them alike.
const SUM = 0;
const MEAN = 1;
const STD = 3;
const MAX = 4;

function signOf(kind: i32): f64 {
  return kind === MAX ? 1 : -1;
}

/** Empties the head, whose anchor is set, and fills the tail from the `reach` values before the address `pivot`. */
export function build(kind: i32, head: usize, pivot: usize, reach: i32): void {
  if (kind <= MEAN) inline.always(buildSums(head, pivot, reach));
  else if (kind <= STD) inline.always(buildSquares(head, pivot, reach));
  else inline.always(buildMaxima(head, pivot, reach, signOf(kind)));
}

/** The first row reaches `back` rows before the pivot, and its entry is number `entry` of those after the head. */
function addRows(
  kind: i32,
  head: usize,
  entry: i32,
  back: i32,
  values: usize,
  count: i32,
  present: f64,
  out: usize,
): void {
  const tail = head + TAIL;
  if (kind <= MEAN) {
    inline.always(advanceSums(head, tail + 8 * entry, values, count, kind === SUM ? 1 : present, out));
    inline.always(mendFlatSums(head, back, values, count, kind === SUM ? present : 1, out));
  } else if (kind <= STD) {
    inline.always(advanceSquares(head, tail + 16 * entry, values, count, present, out));
  } else {
    inline.always(advanceMaxima(head, tail + 8 * entry, values, count, signOf(kind), out));
  }
}

/** A variance's division and root cost more than all the rest, so they are done last, two rows at a time. */
function finish(kind: i32, count: i32, present: f64, ddof: f64, out: usize): void {
  if (kind <= MEAN || kind > STD) return;
  const divisor = f64x2.splat(present > ddof ? present * (present - ddof) : NaN);
  for (let at = out; at < out + 8 * count; at += 16) {
    const variances = f64x2.div(v128.load(at), divisor);
    v128.store(at, kind === STD ? f64x2.sqrt(variances) : variances);
  }
}

/** Adds rows of one pivot's turn to the head. Only their own entries of the tail follow it, the last row's first. */
export function advance(
  kind: i32,
  head: usize,
  back: i32,
  values: usize,
  count: i32,
  present: i32,
  ddof: f64,
  out: usize,
): void {
  inline.always(addRows(kind, head, count - 1, back, values, count, present, out));
  inline.always(finish(kind, count, present, ddof, out));
}

/** Works through `count` full windows, of which the first row is a pivot. The head and the tail end as the last turn's. */
export function takeTurns(
  kind: i32,
  head: usize,
  values: usize,
  count: i32,
  rows: i32,
  ddof: f64,
  out: usize,
): void {
  for (let done = 0; done < count; done += rows) {
    const pivot = values + 8 * done;
    store<f64>(head, load<f64>(pivot));
    inline.always(build(kind, head, pivot, rows - 1));
    inline.always(
      addRows(kind, head, rows - 1, rows - 1, pivot, min(rows, count - done), rows, out + 8 * done),
    );
  }
  finish(kind, count, rows, ddof, out);
}
