// The head and the tail of a window's sum, variance and extreme; `PivotTracker` explains both. A head is an address:
// the anchor lies there, then two totals, and then the tail from the distance 0. A missing value adds nothing.

const ANCHOR = 0;
const FIRST = 8;
const SECOND = 16;
export const TAIL = 24;

function differs(value: f64, anchor: f64): bool {
  return value !== anchor && !F64.isNaN(value);
}

function addPresent(sum: f64, address: usize): f64 {
  const value = load<f64>(address);
  if (F64.isNaN(value)) return sum;
  return sum + value;
}

/** The second total says how far back the tail holds nothing but the anchor. */
export function buildSums(head: usize, pivot: usize, reach: i32): void {
  let sum: f64 = 0;
  store<f64>(head, sum, TAIL);
  for (let back = 1; back <= reach; back++) {
    sum = inline.always(addPresent(sum, pivot - 8 * back));
    store<f64>(head + 8 * back, sum, TAIL);
  }
  const anchor = load<f64>(head, ANCHOR);
  let flatReach = 0;
  while (flatReach < reach && !differs(load<f64>(pivot - 8 * flatReach - 8), anchor)) flatReach++;
  store<f64>(head, 0, FIRST);
  store<f64>(head, flatReach, SECOND);
}

/** `entry` is the address of the first row's entry of the tail; each later row's lies before it. */
export function advanceSums(
  head: usize,
  entry: usize,
  values: usize,
  count: i32,
  divisor: f64,
  out: usize,
): void {
  const divisors = f64x2.splat(divisor);
  let sum = load<f64>(head, FIRST);
  // Two rows share a division, which costs more than the rest of their work.
  for (let offset = 0; offset < 8 * count; offset += 16) {
    sum = inline.always(addPresent(sum, values + offset));
    const firstTotal = sum + load<f64>(entry - offset);
    if (offset + 8 < 8 * count) sum = inline.always(addPresent(sum, values + offset + 8));
    v128.store(out + offset, f64x2.div(f64x2(firstTotal, sum + load<f64>(entry - offset - 8)), divisors));
  }
  store<f64>(head, sum, FIRST);
}

/** Works a flat window out from the anchor, so that it is exact and does not flicker. */
export function mendFlatSums(
  head: usize,
  back: i32,
  values: usize,
  count: i32,
  anchors: f64,
  out: usize,
): void {
  const anchor = load<f64>(head, ANCHOR);
  const flatReach = load<f64>(head, SECOND);
  if (flatReach < 0) return;
  for (let row = 0; row < count; row++) {
    if (differs(load<f64>(values + 8 * row), anchor)) {
      store<f64>(head, -1, SECOND);
      return;
    }
    if (back - row <= flatReach) store<f64>(out + 8 * row, anchor * anchors);
  }
}

/** The lanes hold the sum of the deviations from the anchor, and that of their squares. */
function addDeviation(totals: v128, deviation: f64): v128 {
  if (F64.isNaN(deviation)) return totals;
  return f64x2.add(totals, f64x2(deviation, deviation * deviation));
}

export function buildSquares(head: usize, pivot: usize, reach: i32): void {
  const anchor = load<f64>(head, ANCHOR);
  let totals = f64x2.splat(0);
  v128.store(head, totals, FIRST);
  v128.store(head, totals, TAIL);
  for (let back = 1; back <= reach; back++) {
    totals = inline.always(addDeviation(totals, load<f64>(pivot - 8 * back) - anchor));
    v128.store(head + 16 * back, totals, TAIL);
  }
}

/** Writes the squared deviations from the mean, times the count. */
export function advanceSquares(
  head: usize,
  entry: usize,
  values: usize,
  count: i32,
  present: f64,
  out: usize,
): void {
  const anchor = load<f64>(head, ANCHOR);
  let totals = v128.load(head, FIRST);
  for (let offset = 0; offset < 8 * count; offset += 8) {
    totals = inline.always(addDeviation(totals, load<f64>(values + offset) - anchor));
    const window = f64x2.add(totals, v128.load(entry - 2 * offset));
    const sum = f64x2.extract_lane(window, 0);
    store<f64>(out + offset, present * f64x2.extract_lane(window, 1) - sum * sum);
  }
  v128.store(head, totals, FIRST);
}

// The extremes use one lane, for `pmax` alone: it needs no branch, and a missing value loses to anything.

/** With the sign -1, the maximum of the negated values. */
export function buildMaxima(head: usize, pivot: usize, reach: i32, sign: f64): void {
  const signs = f64x2.splat(sign);
  let best = f64x2.splat(-Infinity);
  v128.store64_lane(head, best, 0, FIRST);
  v128.store64_lane(head, best, 0, TAIL);
  for (let back = 1; back <= reach; back++) {
    best = f64x2.pmax(best, f64x2.mul(signs, v128.load64_zero(pivot - 8 * back)));
    store<f64>(head + 8 * back, f64x2.extract_lane(best, 0), TAIL);
  }
}

export function advanceMaxima(
  head: usize,
  entry: usize,
  values: usize,
  count: i32,
  sign: f64,
  out: usize,
): void {
  const signs = f64x2.splat(sign);
  let best = v128.load64_zero(head, FIRST);
  for (let offset = 0; offset < 8 * count; offset += 8) {
    best = f64x2.pmax(best, f64x2.mul(signs, v128.load64_zero(values + offset)));
    const ofWindow = f64x2.pmax(v128.load64_zero(entry - offset), best);
    store<f64>(out + offset, sign * f64x2.extract_lane(ofWindow, 0));
  }
  v128.store64_lane(head, best, 0, FIRST);
}
