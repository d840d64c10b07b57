// `Σ weights[k] (x[t - k] - origin)`, for four rows at a time; it reads and writes up to three too many. A vector
// holds one row's totals of the odd and the even k, so that one addition need not wait for the other.
import { doubleAt, setDouble } from "./shared/memory";

const ROWS = 4;

// The origins. They are types, so that the compiler writes a loop of its own for each.
class Zero {}
class Newest {}

function addTerms<Origin>(sums: v128, weights: v128, values: v128, origin: v128): v128 {
  return f64x2.add(
    sums,
    f64x2.mul(weights, idof<Origin>() === idof<Newest>() ? f64x2.sub(values, origin) : values),
  );
}

/** An odd number of terms leaves one for the even total. */
function finish(sums: v128, origin: v128, oldest: usize, weights: usize, terms: i32): f64 {
  let even = f64x2.extract_lane(sums, 1);
  if (terms & 1) even += doubleAt(weights, terms - 1) * (load<f64>(oldest) - f64x2.extract_lane(origin, 0));
  return even + f64x2.extract_lane(sums, 0);
}

function convolveRows<Origin>(values: usize, weights: usize, terms: i32, rows: i32, out: usize): void {
  const isAboutNewest = idof<Origin>() === idof<Newest>();
  const zero = f64x2.splat(0);
  const end = weights + 8 * (terms & ~1);
  for (let row = 0; row < rows; row += ROWS) {
    const oldest = values + 8 * row;
    const newest = oldest + 8 * (terms - 1);
    const origin0 = isAboutNewest ? v128.load64_splat(newest) : zero;
    const origin1 = isAboutNewest ? v128.load64_splat(newest, 8) : zero;
    const origin2 = isAboutNewest ? v128.load64_splat(newest, 16) : zero;
    const origin3 = isAboutNewest ? v128.load64_splat(newest, 24) : zero;
    let sums0 = zero;
    let sums1 = zero;
    let sums2 = zero;
    let sums3 = zero;
    for (let term = weights, at = newest - 8; term < end; term += 16, at -= 16) {
      const evenAndOdd = v128.load(term);
      const pair = f64x2.shuffle(evenAndOdd, evenAndOdd, 1, 0);
      sums0 = addTerms<Origin>(sums0, pair, v128.load(at), origin0);
      sums1 = addTerms<Origin>(sums1, pair, v128.load(at, 8), origin1);
      sums2 = addTerms<Origin>(sums2, pair, v128.load(at, 16), origin2);
      sums3 = addTerms<Origin>(sums3, pair, v128.load(at, 24), origin3);
    }
    setDouble(out, row, finish(sums0, origin0, oldest, weights, terms));
    setDouble(out, row + 1, finish(sums1, origin1, oldest + 8, weights, terms));
    setDouble(out, row + 2, finish(sums2, origin2, oldest + 16, weights, terms));
    setDouble(out, row + 3, finish(sums3, origin3, oldest + 24, weights, terms));
  }
}

/** The origin is 0. */
export function convolve(values: usize, weights: usize, terms: i32, rows: i32, out: usize): void {
  convolveRows<Zero>(values, weights, terms, rows, out);
}

/** The origin is each row's own value. */
export function convolveChanges(values: usize, weights: usize, terms: i32, rows: i32, out: usize): void {
  convolveRows<Newest>(values, weights, terms, rows, out);
}
