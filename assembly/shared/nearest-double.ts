// The double nearest to a decimal, where that is cheap to be sure of.
import { binaryExponentOf, GREATEST_POWER, highWordOf, LEAST_POWER, multiplyHigh } from "./powers-of-ten";

const GREATEST_EXACT_POWER: i32 = 22;
const EXACT_POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
]);
const GREATEST_EXACT_DIGITS: u64 = u64(1) << 53;
const EXPONENT_BIAS: i32 = 1075;
const GREATEST_BIASED_EXPONENT: i32 = 2046;

export function exactPowerOfTen(power: i32): f64 {
  return load<f64>(EXACT_POWERS + 8 * power);
}

/** digits × 10^power, correctly rounded, or NaN where it takes more care than this. */
export function nearestDouble(digits: u64, power: i32): f64 {
  if (digits > GREATEST_EXACT_DIGITS || abs(power) > GREATEST_EXACT_POWER)
    return byWideProduct(digits, power);
  // One operation on two exact doubles rounds correctly.
  const scale = exactPowerOfTen(abs(power));
  return power < 0 ? f64(i64(digits)) / scale : f64(i64(digits)) * scale;
}

/** The idea of Eisel and Lemire: a product that is nearly right settles the rounding, unless it is near a tie. */
function byWideProduct(digits: u64, power: i32): f64 {
  if (digits === 0) return 0;
  if (power < LEAST_POWER || power > GREATEST_POWER) return f64.NaN;
  const leadingZeros = clz(digits);
  // The exact product is above this minus 1, and below this plus 2.
  const product = multiplyHigh(digits << leadingZeros, highWordOf(power));
  const droppedBits = 10 + (product >> 63);
  const half = u64(1) << (droppedBits - 1);
  const dropped = product & (2 * half - 1);
  if (dropped === half || dropped === half - 1) return f64.NaN;

  const biased = binaryExponentOf(power) + 1 + i32(droppedBits) - i32(leadingZeros) + EXPONENT_BIAS;
  if (biased <= 1 || biased >= GREATEST_BIASED_EXPONENT) return f64.NaN;
  const significand = (product >> droppedBits) + u64(dropped > half);
  // The significand's leading bit, and any carry out of it, add to the exponent.
  return reinterpret<f64>((u64(biased - 1) << 52) + significand);
}
