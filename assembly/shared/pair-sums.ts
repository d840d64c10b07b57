// Sums over the coordinates of one point and eight others. Each lane adds its terms in the coordinates' order.

// The kinds of term. They are types, so that the compiler writes a loop of its own for each.
export class Products {}
export class SquaredGaps {}
export class AbsoluteGaps {}

/** The points that `sumEight` takes. Every array of points has room for a whole number of these. */
export const TILE = 8;

function term<Kind>(a: v128, b: v128): v128 {
  if (idof<Kind>() === idof<Products>()) return f64x2.mul(a, b);
  const gap = f64x2.sub(a, b);
  return idof<Kind>() === idof<SquaredGaps>() ? f64x2.mul(gap, gap) : f64x2.abs(gap);
}

/** A stride is the bytes from one coordinate to the next. */
export function sumEight<Kind>(
  eight: usize,
  eightStride: usize,
  point: usize,
  pointStride: usize,
  coordinates: i32,
  out: usize,
): void {
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let many = eight;
  let one = point;
  for (let left = coordinates; left > 0; left--) {
    const coordinate = v128.load64_splat(one);
    sum0 = f64x2.add(sum0, term<Kind>(v128.load(many), coordinate));
    sum1 = f64x2.add(sum1, term<Kind>(v128.load(many, 16), coordinate));
    sum2 = f64x2.add(sum2, term<Kind>(v128.load(many, 32), coordinate));
    sum3 = f64x2.add(sum3, term<Kind>(v128.load(many, 48), coordinate));
    many += eightStride;
    one += pointStride;
  }
  v128.store(out, sum0);
  v128.store(out, sum1, 16);
  v128.store(out, sum2, 32);
  v128.store(out, sum3, 48);
}
