// The shape and the value of a cell, as node/cells/number.ts defines them.
import { exactPowerOfTen, nearestDouble } from "./nearest-double";

export enum Shape {
  blank = 0,
  other = 1,
  commaed = 2,
  doubtfulCommaed = 3,
  whole = 7,
  padded = 8,
  huge = 9,
  exponent = 10,
  pointed = 11,
  doubtful = 12,
}

const PLUS: u32 = 43;
const COMMA: u32 = 44;
const MINUS: u32 = 45;
const POINT: u32 = 46;
const ZERO: u32 = 48;
const LOWER_E: u32 = 101;
const LOWER_CASE_BIT: u32 = 32;
/** So many always fit 64 bits. */
const MOST_DIGITS: usize = 19;
const GREATEST_EXPONENT: i32 = 100_000;
/** So many digits are an exact double. */
const LONGEST_SHORT_CELL: usize = 15;

const PLACES_FROM_END = memory.data<i8>([
  -16, -15, -14, -13, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2, -1,
]);
/** Weights that join neighbours. The first is 10 × 256 + 1, which leaves a pair's value in its upper byte. */
const TENS = memory.data<i16>([2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561]);
const HUNDREDS = memory.data<i16>([100, 1, 100, 1, 100, 1, 100, 1]);
const TEN_THOUSANDS = memory.data<i16>([10_000, 1, 10_000, 1, 10_000, 1, 10_000, 1]);

function codeAt(at: usize): u32 {
  return u32(load<u8>(at));
}

function afterSign(at: usize): usize {
  const code = codeAt(at);
  return at + (usize(code === MINUS) | usize(code === PLUS));
}

/** Whether the digits from `first` up to `last`, which may have a mark among them, fit 64 bits. */
function fitsWord(first: usize, last: usize): bool {
  let count: usize = 0;
  for (let at = first; at < last; at++) {
    if (codeAt(at) > ZERO || (count > 0 && codeAt(at) === ZERO)) count++;
  }
  return count <= MOST_DIGITS;
}

/** The exponent in text such as `e-7`, held within `GREATEST_EXPONENT`; the least i32 if the text is none. */
function readExponent(start: usize, end: usize): i32 {
  const first = afterSign(start + 1);
  if ((codeAt(start) | LOWER_CASE_BIT) !== LOWER_E || first >= end) return i32.MIN_VALUE;
  let size = 0;
  for (let at = first; at < end; at++) {
    const digit = codeAt(at) - ZERO;
    if (digit > 9) return i32.MIN_VALUE;
    size = min(10 * size + i32(digit), GREATEST_EXPONENT);
  }
  return codeAt(start + 1) === MINUS ? -size : size;
}

function storeWithSign(target: usize, size: f64, start: usize): void {
  store<u64>(target, reinterpret<u64>(size) | (u64(codeAt(start) === MINUS) << 63));
}

function shapeWithMark(first: usize, mark: u32, wholeCount: usize, decimals: usize): Shape {
  const mayBeThousands = decimals === 3 && wholeCount - 1 < 3 && codeAt(first) !== ZERO;
  if (mark === POINT) return mayBeThousands ? Shape.doubtful : Shape.pointed;
  if (mark !== COMMA || wholeCount === 0 || decimals === 0) return Shape.other;
  return mayBeThousands ? Shape.doubtfulCommaed : Shape.commaed;
}

function isPadded(start: usize, count: usize): bool {
  return codeAt(start) === ZERO && count > 1;
}

function readAnyCell(start: usize, end: usize, target: usize): Shape {
  const first = afterSign(start);
  let digits: u64 = 0;
  let at = first;
  for (; at < end && codeAt(at) - ZERO <= 9; at++) digits = 10 * digits + u64(codeAt(at) - ZERO);
  const wholeCount = at - first;
  const mark = at < end ? codeAt(at) : 0;
  const hasMark = mark === POINT || mark === COMMA;
  if (hasMark) {
    for (at++; at < end && codeAt(at) - ZERO <= 9; at++) digits = 10 * digits + u64(codeAt(at) - ZERO);
  }
  const count = at - first - usize(hasMark);
  const decimals = count - wholeCount;
  if (count === 0) return Shape.other;
  const exponent = at === end ? 0 : readExponent(at, end);
  if (exponent === i32.MIN_VALUE) return Shape.other;

  const isExact = (count <= MOST_DIGITS || fitsWord(first, at)) && abs(exponent) < GREATEST_EXPONENT;
  const size = isExact ? nearestDouble(digits, exponent - i32(decimals)) : f64.NaN;
  storeWithSign(target, size, start);
  if (mark === COMMA && (at < end || count > MOST_DIGITS || !(size >= 0))) return Shape.other;
  if (at < end) return hasMark ? Shape.pointed : Shape.exponent;
  if (hasMark) return shapeWithMark(first, mark, wholeCount, decimals);
  if (isPadded(start, count)) return Shape.padded;
  return isExact && digits <= u64(f64.MAX_SAFE_INTEGER) ? Shape.whole : Shape.huge;
}

/** The number that `count` digits make, of which those from `wholeCount` on stand one place later. */
function joinDigits(digits: v128, wholeCount: usize, count: usize): u64 {
  // Moves them to the right end. Lanes with a negative source become zero.
  const places = i8x16.add(v128.load(PLACES_FROM_END), i8x16.splat(i8(count)));
  const sources = i8x16.sub(places, i8x16.ge_s(places, i8x16.splat(i8(wholeCount))));
  const ones = i8x16.swizzle(digits, sources);
  const twos = i16x8.shr_u(i16x8.mul(ones, v128.load(TENS)), 8);
  const fours = i32x4.dot_i16x8_s(twos, v128.load(HUNDREDS));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(TEN_THOUSANDS));
  return u64(u32(i32x4.extract_lane(eights, 0))) * 100_000_000 + u64(u32(i32x4.extract_lane(eights, 1)));
}

/**
 * For a cell that is not empty. A number is stored at `target`: NaN if it is left for the caller to read.
 * Most are a few digits with at most one mark, and those are read as one vector.
 */
export function readCell(start: usize, end: usize, target: usize): Shape {
  const first = inline.always(afterSign(start));
  const length = end - first;
  if (length - 1 >= LONGEST_SHORT_CELL) return readAnyCell(start, end, target);
  const digits = i8x16.sub(v128.load(first), i8x16.splat(i8(ZERO)));
  const others = ~i8x16.bitmask(i8x16.le_u(digits, i8x16.splat(9))) & ((1 << i32(length)) - 1);
  const wholeCount = usize(ctz(others | (1 << i32(length))));
  const count = length - usize(others !== 0);
  let shape = inline.always(isPadded(start, count)) ? Shape.padded : Shape.whole;
  if (others !== 0) {
    const mark = codeAt(first + wholeCount);
    if (mark !== POINT && mark !== COMMA)
      return (mark | LOWER_CASE_BIT) === LOWER_E ? readAnyCell(start, end, target) : Shape.other;
    if (popcnt(others) > 1 || count === 0) return readAnyCell(start, end, target);
    shape = inline.always(shapeWithMark(first, mark, wholeCount, count - wholeCount));
  }
  const size = f64(i64(joinDigits(digits, wholeCount, count))) / exactPowerOfTen(i32(count - wholeCount));
  inline.always(storeWithSign(target, size, start));
  return shape;
}
