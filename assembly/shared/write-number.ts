// A double as the text that `numberText` in node/formats/write-text.ts gives it.
// Each function returns where its text ends, and may scribble on the 32 bytes after that.
import { decimalExponent, shortestDigits } from "./shortest-decimal";

const PLUS: u8 = 43;
const MINUS: u8 = 45;
const POINT: u8 = 46;
const ZERO: u8 = 48;
const LOWER_E: u8 = 101;
/** Eight letters each, the first in the lowest byte. */
const ZEROS: u64 = u64(0x30303030) * 0x100000001;
const ZERO_POINT_ZEROS: u64 = ZEROS - (u64(ZERO - POINT) << 8);
const INFINITY_TEXT = memory.data<u8>([73, 110, 102, 105, 110, 105, 116, 121]);

const TEN_TO_8: u64 = 100_000_000;
const TEN_TO_16: u64 = TEN_TO_8 * TEN_TO_8;
const TWO_TO_52: f64 = 4503599627370496;
const MOST_DIGITS: i32 = 17;
const MOST_LEADING_ZEROS: i32 = 5;

/** A byte for each digit of a number below 10^8, the first lowest. Each step halves all the groups at once. */
function eightDigits(value: u64): u64 {
  const upper = (value * 109951163) >> 40;
  const fours = upper | ((value - 10_000 * upper) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x7f0000007f;
  const twos = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((twos * 103) >> 10) & 0xf000f000f000f;
  return tens | ((twos - 10 * tens) << 8);
}

function writeUpToEightDigits(at: usize, value: u64): usize {
  const digits = inline.always(eightDigits(value));
  const leadingZeros = ctz(digits | (u64(1) << 56)) >> 3;
  store<u64>(at, (digits | ZEROS) >> (8 * leadingZeros));
  return at + 8 - usize(leadingZeros);
}

function writeWhole(at: usize, value: u64): usize {
  if (value < TEN_TO_8) return writeUpToEightDigits(at, value);
  const end = writeUpToEightDigits(at, value / TEN_TO_8);
  store<u64>(end, eightDigits(value % TEN_TO_8) | ZEROS);
  return end + 8;
}

function writeExponent(at: usize, exponent: i32): usize {
  store<u8>(at, LOWER_E);
  store<u8>(at + 1, exponent < 0 ? MINUS : PLUS);
  return writeUpToEightDigits(at + 2, u64(abs(exponent)));
}

/** For a size that is not a safe whole number. */
function writeDecimal(at: usize, size: f64): usize {
  let digits = inline.always(shortestDigits(size));
  const isShort = digits < TEN_TO_16;
  let wholeCount = decimalExponent + MOST_DIGITS - i32(isShort);
  digits = select<u64>(10 * digits, digits, isShort);
  // Only subnormal numbers are shorter still.
  for (; digits < TEN_TO_16; wholeCount--) digits *= 10;

  const leadingNine = digits / TEN_TO_8;
  const first = u32(leadingNine) / u32(TEN_TO_8);
  const middle = inline.always(eightDigits(leadingNine - u64(first) * TEN_TO_8));
  const last = inline.always(eightDigits(digits - leadingNine * TEN_TO_8));
  const zeroBits = clz(last) + select<u64>(clz(middle), 0, last === 0);
  const count = MOST_DIGITS - i32(zeroBits >> 3);
  const others = i64x2.replace_lane(i64x2.splat(middle | ZEROS), 1, last | ZEROS);

  if (size > f64.MAX_SAFE_INTEGER || wholeCount < -MOST_LEADING_ZEROS) {
    store<u8>(at, ZERO + first);
    store<u8>(at, POINT, 1);
    v128.store(at, others, 2);
    return writeExponent(at + count + i32(count > 1), wholeCount - 1);
  }
  if (wholeCount <= 0) {
    const start = at + 2 - wholeCount;
    store<u64>(at, ZERO_POINT_ZEROS);
    store<u8>(start, ZERO + first);
    v128.store(start, others, 1);
    return start + count;
  }
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const decimals = i8x16.swizzle(others, i8x16.add(lanes, i8x16.splat(i8(wholeCount - 1))));
  store<u8>(at, ZERO + first);
  v128.store(at, others, 1);
  store<u8>(at + wholeCount, POINT);
  v128.store(at + wholeCount, decimals, 1);
  return at + count + 1;
}

/** For a whole number of units of 10^-8. */
function writeScaled(at: usize, units: u64): usize {
  const whole = units / TEN_TO_8;
  const point = inline.always(writeUpToEightDigits(at, whole));
  if (units === whole * TEN_TO_8) return point;
  const decimals = inline.always(eightDigits(units - whole * TEN_TO_8));
  store<u8>(point, POINT);
  store<u64>(point, decimals | ZEROS, 1);
  return point + 9 - usize(clz(decimals) >> 3);
}

/** Adding 2^52 rounds to a whole number, and leaves that in the low bits. */
function nearestWhole(size: f64): u64 {
  return reinterpret<u64>(size + TWO_TO_52) - reinterpret<u64>(TWO_TO_52);
}

function writeAnySize(at: usize, size: f64): usize {
  if (size === trunc(size) && size <= f64.MAX_SAFE_INTEGER) return writeWhole(at, u64(i64(size)));
  if (size <= f64.MAX_VALUE) return writeDecimal(at, size);
  store<u64>(at, load<u64>(INFINITY_TEXT));
  return at + 8;
}

/** For any double but NaN. */
export function writeNumber(start: usize, value: f64): usize {
  store<u8>(start, MINUS);
  const at = start + usize(reinterpret<u64>(value) >> 63);
  const size = abs(value);
  // Prices and counts. No two decimals of up to 15 digits are the same double, so one that gives it is the shortest.
  const units = nearestWhole(size * 1e8);
  if (size >= 1e-6 && size < 1e7 && f64(i64(units)) / 1e8 === size) return writeScaled(at, units);
  return writeAnySize(at, size);
}
