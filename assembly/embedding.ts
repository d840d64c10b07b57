// Squared distances between the rows of a delay embedding, whose row i is `values[i]`, `values[i + tau]`, …
// Both functions work in whole vectors, and so run up to seven values past the ends of `values` and `squares`.
import { doubleAt, setDouble, setInt } from "./shared/memory";
import { SquaredGaps, sumEight, TILE } from "./shared/pair-sums";

/** Compares a row with those from `from` up to `to`, and notes for each row the least square and whose it is. */
export function findNearer(
  values: usize,
  tau: i32,
  dimension: i32,
  row: i32,
  from: i32,
  to: i32,
  squares: usize,
  least: usize,
  nearest: usize,
): void {
  for (let first = from; first < to; first += TILE) {
    sumEight<SquaredGaps>(
      values + 8 * first,
      8 * tau,
      values + 8 * row,
      8 * tau,
      dimension,
      squares + 8 * first,
    );
  }
  for (let other = from; other < to; other++) {
    const square = doubleAt(squares, other);
    if (square < doubleAt(least, row)) {
      setDouble(least, row, square);
      setInt(nearest, row, other);
    }
    if (square < doubleAt(least, other)) {
      setDouble(least, other, square);
      setInt(nearest, other, row);
    }
  }
}

/** The squares between the rows `a + step` and `b + step`. They share their terms, which `gaps` has room for. */
export function followPair(
  values: usize,
  tau: i32,
  dimension: i32,
  a: i32,
  b: i32,
  steps: i32,
  gaps: usize,
  squares: usize,
): void {
  const span = (dimension - 1) * tau;
  for (let at = 0; at < steps + span; at += 2) {
    const gap = f64x2.sub(v128.load(values + 8 * (a + at)), v128.load(values + 8 * (b + at)));
    v128.store(gaps + 8 * at, f64x2.mul(gap, gap));
  }
  for (let step = 0; step < steps; step += 2) {
    let sums = f64x2.splat(0);
    for (let at = step; at <= step + span; at += tau) sums = f64x2.add(sums, v128.load(gaps + 8 * at));
    v128.store(squares + 8 * step, sums);
  }
}
