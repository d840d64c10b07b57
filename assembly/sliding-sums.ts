// Weighted sums over windows that slide by one value. A lane holds one window's sum, so a sum is the same wherever
// it falls. Each function works in whole tiles, and so reads and writes up to seven values too many.
import { Products, sumEight, TILE } from "./shared/pair-sums";

/** `Σ weights[i] values[window + i]`. */
export function correlate(values: usize, weights: usize, terms: i32, windows: i32, out: usize): void {
  for (let first = 0; first < windows; first += TILE) {
    sumEight<Products>(values + 8 * first, 8, weights, 8, terms, out + 8 * first);
  }
}

function addTerm(sum: v128, weight: v128, value: v128, origin: v128): v128 {
  return f64x2.add(sum, f64x2.mul(weight, f64x2.sub(value, origin)));
}

/** The newest value plus the others' weighted distances from it. */
export function averageAboutNewest(values: usize, weights: usize, size: i32, windows: i32, out: usize): void {
  const terms = size - 1;
  const end = weights + 8 * terms;
  for (let first = 0; first < windows; first += TILE) {
    let at = values + 8 * first;
    const newest0 = v128.load(at + 8 * terms);
    const newest1 = v128.load(at + 8 * terms, 16);
    const newest2 = v128.load(at + 8 * terms, 32);
    const newest3 = v128.load(at + 8 * terms, 48);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let term = weights; term < end; term += 8, at += 8) {
      const weight = v128.load64_splat(term);
      sum0 = addTerm(sum0, weight, v128.load(at), newest0);
      sum1 = addTerm(sum1, weight, v128.load(at, 16), newest1);
      sum2 = addTerm(sum2, weight, v128.load(at, 32), newest2);
      sum3 = addTerm(sum3, weight, v128.load(at, 48), newest3);
    }
    v128.store(out + 8 * first, f64x2.add(newest0, sum0));
    v128.store(out + 8 * first, f64x2.add(newest1, sum1), 16);
    v128.store(out + 8 * first, f64x2.add(newest2, sum2), 32);
    v128.store(out + 8 * first, f64x2.add(newest3, sum3), 48);
  }
}
