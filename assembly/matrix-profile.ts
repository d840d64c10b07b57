// Each run's nearest other run. Along a diagonal of the pairs, each product of deviations follows from the last in
// O(1) (Zimmerman et al. 2019), and no pair is stored. The two lanes follow two neighbouring diagonals.
import { doubleAt, intAt, setDouble, setInt } from "./shared/memory";

/** A running product is worked out afresh once its runs have shrunk to this fraction of the largest it has seen. */
const REFRESH_SHARE = 1e-4;

// The search in hand. Each array but `values` has an entry for each run, and one more for the second lane to read.
let values: usize = 0;
let size = 0;
let count = 0;
let means: usize = 0;
let scales: usize = 0;
let halfSteps: usize = 0;
let endSums: usize = 0;
let energies: usize = 0;
let least: usize = 0;
let nearest: usize = 0;

/** @param work Room for four arrays of doubles. */
export function begin(
  valuesAt: usize,
  runSize: i32,
  runCount: i32,
  meansAt: usize,
  scalesAt: usize,
  work: usize,
  nearestAt: usize,
): void {
  values = valuesAt;
  size = runSize;
  count = runCount;
  means = meansAt;
  scales = scalesAt;
  halfSteps = work;
  endSums = halfSteps + 8 * (count + 1);
  energies = endSums + 8 * (count + 1);
  least = energies + 8 * (count + 1);
  nearest = nearestAt;
  for (let run = 0; run < count; run++) {
    setDouble(energies, run, doubleAt(scales, run) > 0 ? <f64>size : 0);
    setDouble(least, run, Infinity);
    setInt(nearest, run, -1);
  }
  setDouble(halfSteps, 0, 0);
  setDouble(endSums, 0, 0);
  for (let run = 1; run < count; run++) {
    const entering = doubleAt(values, run + size - 1);
    const leaving = doubleAt(values, run - 1);
    setDouble(halfSteps, run, (entering - leaving) / 2);
    setDouble(endSums, run, entering - doubleAt(means, run) + (leaving - doubleAt(means, run - 1)));
  }
  // No comparison holds for the run after the last.
  setDouble(scales, count, NaN);
  setDouble(least, count, -Infinity);
}

/** Compares the runs that start `apart` and `apart + 1` from each other. */
export function searchTwoDiagonals(apart: i32): void {
  let products = f64x2.splat(0);
  let smallestScales = products;
  const pairs = count - apart;
  for (let a = 0; a < pairs; a++) {
    const b = a + apart;
    const pairScales = f64x2.mul(both(scales, a), two(scales, b));
    const step = f64x2.add(
      f64x2.mul(both(halfSteps, a), two(endSums, b)),
      f64x2.mul(two(halfSteps, b), both(endSums, a)),
    );
    products = f64x2.add(products, step);
    const isStale = f64x2.gt(f64x2.mul(pairScales, f64x2.splat(REFRESH_SHARE)), smallestScales);
    smallestScales = f64x2.pmin(smallestScales, pairScales);
    if (v128.any_true(isStale)) {
      products = v128.bitselect(productsOf(a, b), products, isStale);
      smallestScales = v128.bitselect(pairScales, smallestScales, isStale);
    }
    const overlaps = f64x2.mul(f64x2.add(products, products), pairScales);
    const squares = f64x2.sub(f64x2.add(both(energies, a), two(energies, b)), overlaps);
    if (v128.any_true(f64x2.le(squares, f64x2.pmax(both(least, a), two(least, b))))) {
      inline.always(offerPair(a, b, f64x2.extract_lane(squares, 0)));
      inline.always(offerPair(a, b + 1, f64x2.extract_lane(squares, 1)));
    }
  }
}

/** One entry in both lanes. */
function both(array: usize, index: i32): v128 {
  return v128.load64_splat(array + 8 * index);
}

/** An entry and the next. */
function two(array: usize, index: i32): v128 {
  return v128.load(array + 8 * index);
}

function productsOf(a: i32, b: i32): v128 {
  let products = f64x2.splat(0);
  for (let at = 0; at < size; at++) {
    const own = f64x2.sub(both(values, a + at), both(means, a));
    products = f64x2.add(products, f64x2.mul(own, f64x2.sub(two(values, b + at), two(means, b))));
  }
  return products;
}

function offerPair(a: i32, b: i32, squares: f64): void {
  inline.always(offer(a, b, squares));
  inline.always(offer(b, a, squares));
}

/** Of equally near runs the one that starts closer wins, and then the one that was offered first. */
function offer(run: i32, other: i32, squares: f64): void {
  const held = doubleAt(least, run);
  if (
    squares < held ||
    (squares === held && held < Infinity && abs(other - run) < abs(intAt(nearest, run) - run))
  ) {
    setDouble(least, run, squares);
    setInt(nearest, run, other);
  }
}
