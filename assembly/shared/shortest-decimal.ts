// The shortest decimal that reads back as a double, by Raffaello Giulietti's Schubfach method.
//
// Choose the power of ten at which the interval that rounds to the double is from 1 to 10 units wide. It then holds
// at most one multiple of ten, which is the shortest if it is there, and at least one of the two whole numbers
// around the double.
import { binaryExponentOf, highWordOf, lowWordOf, multiplyHigh } from "./powers-of-ten";

const HIDDEN_BIT: u64 = u64(1) << 52;
const EXPONENT_BIAS: i32 = 1075;
/** log10(2) and log10(4/3) in units of 2^-22. */
const LOG_OF_TWO: i32 = 1262611;
const LOG_OF_FOUR_THIRDS: i32 = 524031;
/** One, in 32 binary places, and a generous bound on what the estimate's three roundings add up to. */
const UNIT: i64 = i64(1) << 32;
const ESTIMATE_ERROR: i64 = 16;

/** The power of ten that the last result of `shortestDigits` is multiplied by. */
export let decimalExponent: i32 = 0;

/** The top word of a product of 192 bits, made odd if it is inexact, so that it compares as the exact value does. */
function scale(factor: u64, high: u64, low: u64): u64 {
  const partial = factor * high;
  const middle = partial + multiplyHigh(factor, low);
  const top = multiplyHigh(factor, high) + u64(middle < partial);
  return top | u64(middle !== 0);
}

/** The exact way. All three points are in quarters of a unit. */
function chooseExactly(significand: u64, shift: u64, power: i32, isLopsided: bool): u64 {
  const high = highWordOf(-power);
  const low = lowWordOf(-power);
  const quarters = significand << 2;
  // A bound of the interval rounds to the double only if that is even.
  const open = significand & 1;
  const value = scale(quarters << shift, high, low);
  const least = scale((quarters - 2 + u64(isLopsided)) << shift, high, low) + open;
  const most = scale((quarters + 2) << shift, high, low) - open;

  const lastTen = (most / 40) * 10;
  if (4 * lastTen >= least) return lastTen;
  const below = value >> 2;
  if (4 * below < least) return below + 1;
  // A tie goes to the even one.
  const isNearerAbove = (value & 3) + (below & 1) > 2;
  return isNearerAbove && 4 * (below + 1) <= most ? below + 1 : below;
}

/** The same choice from one product, in 32 binary places. Zero where those are too few to be sure of it. */
function chooseByEstimate(significand: u64, shift: u64, power: i32): u64 {
  const high = inline.always(highWordOf(-power));
  const low = inline.always(lowWordOf(-power));
  const factor = significand << shift;
  const whole = inline.always(multiplyHigh(factor, high));
  const places = ((factor * high) >> 32) + (((factor >> 25) * (low >> 32)) >> 39);
  const ten = (whole / 10) * 10;
  const pastTen = i64(((whole - ten) << 32) + places);
  const reach = i64(high >> (33 - shift));

  const roomBelow = reach - pastTen;
  const roomAbove = reach + pastTen - 10 * UNIT;
  const rounded = pastTen + UNIT / 2;
  if (isNearZero(roomBelow) || isNearZero(roomAbove) || isNearZero(i64(i32(rounded)))) return 0;
  // No branches, since the digits of computed values are as good as random.
  return ten + select<u64>(0, select<u64>(10, rounded >> 32, roomAbove > 0), roomBelow > 0);
}

function isNearZero(estimate: i64): bool {
  return u64(estimate + ESTIMATE_ERROR) <= u64(2 * ESTIMATE_ERROR);
}

/** For a finite size above zero. The digits may end in zeros. */
export function shortestDigits(size: f64): u64 {
  const bits = reinterpret<u64>(size);
  const biased = i32(bits >> 52);
  const fraction = bits & (HIDDEN_BIT - 1);
  const significand = biased === 0 ? fraction : fraction | HIDDEN_BIT;
  const exponent = max(biased, 1) - EXPONENT_BIAS;
  // Below a power of two the doubles lie twice as close.
  const isLopsided = fraction === 0 && biased > 1;
  const power = (exponent * LOG_OF_TWO - (isLopsided ? LOG_OF_FOUR_THIRDS : 0)) >> 22;
  const shift = u64(exponent + inline.always(binaryExponentOf(-power)) + 1);
  decimalExponent = power;
  const digits = isLopsided ? 0 : inline.always(chooseByEstimate(significand, shift, power));
  return digits === 0 ? chooseExactly(significand, shift, power, isLopsided) : digits;
}
