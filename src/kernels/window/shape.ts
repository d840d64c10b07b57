import type { Totals } from "./pivot-tracker.js";

// The head and each entry of the tail hold the sums of four powers; the anchor stands between them.
const WIDTH = 4;
const ANCHOR = 4;
const TAIL = 5;

/** The skewness or the kurtosis, from the sums of the first four powers of the deviations from the anchor. */
export function shapes(isSkewness: boolean): Totals {
  return {
    headSize: TAIL,
    width: WIDTH,
    build({ values, start, pivot }, anchorAt, store, head) {
      const anchor = values[anchorAt];
      for (let at = pivot - 1, entry = head + TAIL + WIDTH; at >= start; at--, entry += WIDTH) {
        const deviation = values[at] - anchor || 0;
        let power = 1;
        for (let total = entry; total < entry + WIDTH; total++) {
          power *= deviation;
          store[total] = store[total - WIDTH] + power;
        }
      }
      for (let total = 0; total < WIDTH; total++) store[head + total] = 0;
      store[head + ANCHOR] = anchor;
    },
    advance({ values, first, from, to, start, pivot, present }, store, head, out) {
      const anchor = store[head + ANCHOR];
      for (let at = from, entry = head + TAIL + WIDTH * (pivot - start); at < to; at++, entry -= WIDTH) {
        const d = values[at] - anchor || 0;
        store[head] += d;
        store[head + 1] += d * d;
        store[head + 2] += d * d * d;
        store[head + 3] += d * d * d * d;
        const s1 = store[head] + store[entry];
        const s2 = store[head + 1] + store[entry + 1];
        const s3 = store[head + 2] + store[entry + 2];
        const s4 = store[head + 3] + store[entry + 3];
        out[at - first] = isSkewness ? skewness(present, s1, s2, s3) : kurtosis(present, s1, s2, s3, s4);
      }
    },
  };
}

/** The sample skewness, corrected for bias, from sums of powers about any point. */
export function skewness(n: number, s1: number, s2: number, s3: number): number {
  const mean = s1 / n;
  const m2 = s2 / n - mean * mean;
  const m3 = s3 / n - mean * (3 * m2 + mean * mean);
  return n < 3 || m2 <= 0 ? Number.NaN : ((Math.sqrt(n * (n - 1)) / (n - 2)) * m3) / (m2 * Math.sqrt(m2));
}

/** The sample excess kurtosis, corrected for bias, from sums of powers about any point. */
export function kurtosis(n: number, s1: number, s2: number, s3: number, s4: number): number {
  const mean = s1 / n;
  const m2 = s2 / n - mean * mean;
  const m3 = s3 / n - mean * (3 * m2 + mean * mean);
  const m4 = s4 / n - mean * (4 * m3 + mean * (6 * m2 + mean * mean));
  return n < 4 || m2 <= 0
    ? Number.NaN
    : ((n - 1) / ((n - 2) * (n - 3))) * ((n + 1) * (m4 / (m2 * m2) - 3) + 6);
}
