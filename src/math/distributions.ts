// Probability distributions, with relative accuracy far into the tails. NaN in gives NaN out.
// The libraries that are as accurate load hundreds of files, which would double the time of an import.

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** The density of the standard normal distribution. */
export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / ROOT_TWO_PI;
}

/** P(Z > z) for a standard normal Z. Twice the tail of |z| is a two-sided p-value. */
export function normalTail(z: number): number {
  if (z === 0) return 0.5;
  const outer = normalDensity(z) * millsRatio(Math.abs(z));
  return z < 0 ? 1 - outer : outer;
}

/** P(Z ≤ z) for a standard normal Z. */
export function normalCdf(z: number): number {
  return normalTail(-z);
}

const KNOTS_PER_UNIT = 16;
const LAST_KNOT = 8;
const TAYLOR_TERMS = 10;
const FRACTION_DEPTH = 16;
const RATIO_AT_KNOTS = tabulateMillsRatio();

/** Mills' ratio R(z), the tail over the density, for z ≥ 0. */
function millsRatio(z: number): number {
  if (!(z < LAST_KNOT)) return farMillsRatio(z);
  const position = Math.round(z * KNOTS_PER_UNIT);
  const knot = position / KNOTS_PER_UNIT;
  return shiftMillsRatio(RATIO_AT_KNOTS[position], knot, z - knot);
}

/** Laplace's continued fraction 1 / (z + 1 / (z + 2 / (z + …))), which is short only for a large z. */
function farMillsRatio(z: number): number {
  let denominator = z;
  for (let depth = FRACTION_DEPTH; depth > 0; depth--) denominator = z + depth / denominator;
  return 1 / denominator;
}

/** R(z + step) from R(z), by the Taylor series that R′ = zR − 1 gives. */
function shiftMillsRatio(ratio: number, z: number, step: number): number {
  let earlier = ratio;
  let term = (z * ratio - 1) * step;
  let change = term;
  for (let order = 2; order < TAYLOR_TERMS; order++) {
    const next = (z * term + step * earlier) * (step / order);
    earlier = term;
    term = next;
    change += term;
  }
  return ratio + change;
}

/** Walks towards 0, the direction in which rounding errors die away. */
function tabulateMillsRatio(): Float64Array {
  const last = LAST_KNOT * KNOTS_PER_UNIT;
  const ratios = new Float64Array(last + 1);
  ratios[last] = farMillsRatio(LAST_KNOT);
  for (let position = last; position > 0; position--) {
    ratios[position - 1] = shiftMillsRatio(ratios[position], position / KNOTS_PER_UNIT, -1 / KNOTS_PER_UNIT);
  }
  return ratios;
}

/** The z with P(Z ≤ z) = `probability`: ±Infinity at 0 and 1, and NaN beyond them. */
export function normalQuantile(probability: number): number {
  if (probability === 0.5) return 0;
  const z = tailQuantile(Math.min(probability, 1 - probability));
  return probability < 0.5 ? 0 - z : z;
}

/** The z ≥ 0 with P(Z > z) = `tail`: Hastings' estimate, good to 3 digits, and two of Halley's steps. */
function tailQuantile(tail: number): number {
  if (tail === 0) return Number.POSITIVE_INFINITY;
  const t = Math.sqrt(-2 * Math.log(tail));
  const numerator = 2.515517 + t * (0.802853 + t * 0.010328);
  const denominator = 1 + t * (1.432788 + t * (0.189269 + t * 0.001308));
  let z = t - numerator / denominator;
  for (let round = 0; round < 2; round++) {
    const newtonStep = millsRatio(z) - tail / normalDensity(z);
    z += newtonStep / (1 - 0.5 * z * newtonStep);
  }
  return Math.max(z, 0);
}

/** From here on, Stirling's series is good to the last digit. */
const STIRLING_START = 15;

/** The logarithm of the gamma function for x > 0, so that `logGamma(n + 1)` is log n!. */
export function logGamma(x: number): number {
  if (!(x > 0)) return x === 0 ? Number.POSITIVE_INFINITY : Number.NaN;
  if (x === 1 || x === 2) return 0;
  if (x === Number.POSITIVE_INFINITY) return x;
  let shifted = x;
  let product = 1;
  while (shifted < STIRLING_START) product *= shifted++;
  const leading = (shifted - 0.5) * Math.log(shifted) - shifted;
  return leading + stirlingRemainder(shifted) + Math.log(ROOT_TWO_PI) - Math.log(product);
}

function stirlingRemainder(x: number): number {
  const w = 1 / (x * x);
  return (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / x;
}

/** log(Γ(x + ½) / Γ(x)), without subtracting two huge logarithms. */
function logGammaHalfStep(x: number): number {
  if (x < STIRLING_START) return logGamma(x + 0.5) - logGamma(x);
  const leading = x * Math.log1p(0.5 / x) - 0.5 + 0.5 * Math.log(x);
  return leading + stirlingRemainder(x + 0.5) - stirlingRemainder(x);
}

/** P(|T| > |t|) for Student's T with `degrees` of freedom (finite and above 0): the two-sided p-value. */
export function studentTwoSidedTail(t: number, degrees: number): number {
  const ratio = (t * t) / degrees;
  if (!(degrees > 0 && ratio >= 0)) return Number.NaN;
  // The tail is the regularized incomplete beta function I(x; a, ½).
  const a = degrees / 2;
  const x = 1 / (1 + ratio);
  const rest = 1 / (1 + 1 / ratio);
  const front = Math.exp(logGammaHalfStep(a) - a * Math.log1p(ratio)) * Math.sqrt(rest / Math.PI);
  if (x < (a + 1) / (a + 2.5)) return (front * betaFraction(x, a, 0.5)) / a;
  return 1 - 2 * front * betaFraction(rest, 0.5, a);
}

const MOST_BETA_TERMS = 1000;

/** The incomplete beta function's continued fraction, by Lentz's method, for x < (a + 1) / (a + b + 2). */
function betaFraction(x: number, a: number, b: number): number {
  let numerators = 1;
  let denominators = 1 / (1 - ((a + b) * x) / (a + 1));
  let value = denominators;
  for (let m = 1; m < MOST_BETA_TERMS; m++) {
    const before = value;
    const even = (m * (b - m) * x) / ((a + 2 * m - 1) * (a + 2 * m));
    numerators = 1 + even / numerators;
    denominators = 1 / (1 + even * denominators);
    value *= numerators * denominators;
    const odd = -((a + m) * (a + b + m) * x) / ((a + 2 * m) * (a + 2 * m + 1));
    numerators = 1 + odd / numerators;
    denominators = 1 / (1 + odd * denominators);
    value *= numerators * denominators;
    if (Math.abs(value - before) <= 2 * Number.EPSILON * value) break;
  }
  return value;
}
