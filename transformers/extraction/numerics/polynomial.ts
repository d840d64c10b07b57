// Polynomials as their coefficients, from the constant up.

import { leastSquares } from "../../../src/math/least-squares.js";
import { mean } from "../../../src/math/statistics.js";

const MOST_ROOT_STEPS = 500;
const SETTLED_SHARE = 1e-14;

/** A polynomial in `x - center`, which stays well conditioned however far x is from 0. */
export interface CenteredPolynomial {
  readonly center: number;
  readonly coefficients: Float64Array;
}

/** The least-squares polynomial; undefined if the points do not determine it. */
export function fitPolynomial(
  x: Float64Array,
  y: Float64Array,
  degree: number,
): CenteredPolynomial | undefined {
  if (x.length <= degree) return undefined;
  const center = mean(x);
  const powers = [x.map(() => 1)];
  for (let power = 0; power < degree; power++) powers.push(powers[power].map((z, i) => z * (x[i] - center)));
  const { coefficients, rank } = leastSquares(powers, y);
  return rank > degree ? { center, coefficients } : undefined;
}

/** The coefficients of the powers of x itself. */
export function expandPolynomial({ center, coefficients }: CenteredPolynomial): Float64Array {
  const expanded = coefficients.slice();
  for (let settled = 0; settled < expanded.length - 1; settled++) {
    for (let power = expanded.length - 2; power >= settled; power--)
      expanded[power] -= center * expanded[power + 1];
  }
  return expanded;
}

/** The real parts of all roots, by the Durand-Kerner iteration. A constant has none. */
export function realPartsOfRoots(coefficients: Float64Array): Float64Array {
  const degree = coefficients.findLastIndex((coefficient) => coefficient !== 0);
  const monic = coefficients.slice(0, Math.max(0, degree)).map((value) => value / coefficients[degree]);
  // No root is beyond twice this radius. The start is off the axes, which the iteration could not leave.
  const radius = Math.max(0, ...monic.map((value, power) => Math.abs(value) ** (1 / (degree - power))));
  const real = monic.map((_, root) => radius * Math.cos(0.4 + (2 * Math.PI * root) / degree));
  const imaginary = monic.map((_, root) => radius * Math.sin(0.4 + (2 * Math.PI * root) / degree));
  let isMoving = radius > 0;
  for (let step = 0; isMoving && step < MOST_ROOT_STEPS; step++) {
    isMoving = false;
    for (let root = 0; root < degree; root++)
      isMoving = improveRoot(monic, real, imaginary, root) || isMoving;
  }
  return real;
}

/** Moves one root by the polynomial's value over its distances to the others. Says whether that was far. */
function improveRoot(
  monic: Float64Array,
  real: Float64Array,
  imaginary: Float64Array,
  root: number,
): boolean {
  const x = real[root];
  const y = imaginary[root];
  let valueRe = 1;
  let valueIm = 0;
  let gapsRe = 1;
  let gapsIm = 0;
  for (let at = monic.length - 1; at >= 0; at--) {
    const nextValueRe = valueRe * x - valueIm * y + monic[at];
    valueIm = valueRe * y + valueIm * x;
    valueRe = nextValueRe;
    if (at === root) continue;
    const nextGapsRe = gapsRe * (x - real[at]) - gapsIm * (y - imaginary[at]);
    gapsIm = gapsRe * (y - imaginary[at]) + gapsIm * (x - real[at]);
    gapsRe = nextGapsRe;
  }
  const squares = gapsRe * gapsRe + gapsIm * gapsIm;
  if (squares === 0) return false;
  const moveRe = (valueRe * gapsRe + valueIm * gapsIm) / squares;
  const moveIm = (valueIm * gapsRe - valueRe * gapsIm) / squares;
  real[root] -= moveRe;
  imaginary[root] -= moveIm;
  return Math.abs(moveRe) + Math.abs(moveIm) > SETTLED_SHARE * (Math.abs(x) + Math.abs(y));
}
