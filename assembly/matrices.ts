// Every point of one set against every point of another. A set lies column by column, `stride` bytes apart.
// The lanes run along the wide set, and so do the results: one line of `wideStride` bytes for each narrow point.
import { doubleAt, setDouble } from "./shared/memory";
import { Products, SquaredGaps, sumEight, TILE } from "./shared/pair-sums";

function sumPairs<Kind>(
  wide: usize,
  wideCount: i32,
  wideStride: usize,
  narrow: usize,
  narrowCount: i32,
  narrowStride: usize,
  coordinates: i32,
  out: usize,
): void {
  for (let first = 0; first < wideCount; first += TILE) {
    const eight = wide + 8 * first;
    for (let point = 0; point < narrowCount; point++) {
      const sums = out + wideStride * point + 8 * first;
      sumEight<Kind>(eight, wideStride, narrow + 8 * point, narrowStride, coordinates, sums);
    }
  }
}

export function products(
  wide: usize,
  wideCount: i32,
  wideStride: usize,
  narrow: usize,
  narrowCount: i32,
  narrowStride: usize,
  coordinates: i32,
  out: usize,
): void {
  sumPairs<Products>(wide, wideCount, wideStride, narrow, narrowCount, narrowStride, coordinates, out);
}

export function squaredDistances(
  wide: usize,
  wideCount: i32,
  wideStride: usize,
  narrow: usize,
  narrowCount: i32,
  narrowStride: usize,
  coordinates: i32,
  out: usize,
): void {
  sumPairs<SquaredGaps>(wide, wideCount, wideStride, narrow, narrowCount, narrowStride, coordinates, out);
}

/** Turns each column's x into `(x - mean) / scale`. The columns' means come first in `scaling`, then their scales. */
export function standardize(columns: usize, stride: usize, width: i32, rows: i32, scaling: usize): void {
  for (let at = 0; at < width; at++) {
    const column = columns + stride * at;
    const mean = doubleAt(scaling, at);
    const scale = doubleAt(scaling, width + at);
    if (mean === 0 && scale === 1) continue;
    let row = 0;
    for (; row + 1 < rows; row += 2) {
      const centered = f64x2.sub(v128.load(column + 8 * row), f64x2.splat(mean));
      v128.store(column + 8 * row, scale === 1 ? centered : f64x2.div(centered, f64x2.splat(scale)));
    }
    if (row < rows) setDouble(column, row, (doubleAt(column, row) - mean) / scale);
  }
}

/**
 * Writes a line after the `lines` of squares: which of them is least in each row, the first on a tie, or NaN if none
 * is finite. With a stride of 8, the second lane belongs to no row, and is written past that line.
 */
export function markLeast(squares: usize, stride: usize, lines: i32, rows: i32): void {
  for (let row = 0; row < rows; row += 2) {
    let least = f64x2.splat(Infinity);
    let nearest = f64x2.splat(NaN);
    let position = f64x2.splat(0);
    let at = squares + 8 * row;
    for (let line = 0; line < lines; line++, at += stride) {
      const square = v128.load(at);
      nearest = v128.bitselect(position, nearest, f64x2.lt(square, least));
      least = f64x2.pmin(least, square);
      position = f64x2.add(position, f64x2.splat(1));
    }
    v128.store(at, nearest);
  }
}

/** An odd count leaves the value after the last as it is. */
export function takeRoots(values: usize, count: i32): void {
  const end = values + 8 * count;
  let at = values;
  for (; at + 8 < end; at += 16) v128.store(at, f64x2.sqrt(v128.load(at)));
  if (at < end) store<f64>(at, sqrt(load<f64>(at)));
}
