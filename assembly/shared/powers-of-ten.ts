// The leading 128 bits of each power of ten that a double can need, and the wide product that uses them.

export const LEAST_POWER: i32 = -292;
export const GREATEST_POWER: i32 = 324;

const POWERS = memory.data(16 * (GREATEST_POWER - LEAST_POWER + 1), 16);
/** A long whole number, lowest word first, with room to read past its end. */
const LONG_WORDS: i32 = 32;
const LONG = memory.data(4 * LONG_WORDS + 8, 8);

/** Of 10^power scaled into [2^127, 2^128), rounded down and then raised by one, so that it is never too small. */
export function highWordOf(power: i32): u64 {
  return load<u64>(POWERS + 16 * (power - LEAST_POWER), 8);
}

export function lowWordOf(power: i32): u64 {
  return load<u64>(POWERS + 16 * (power - LEAST_POWER));
}

/** floor(log2(10^power)). The factor is log2(10) in units of 2^-19, which is close enough for the whole table. */
export function binaryExponentOf(power: i32): i32 {
  return (power * 1741647) >> 19;
}

/** The upper 64 bits of a product, for which WebAssembly has no instruction. */
export function multiplyHigh(a: u64, b: u64): u64 {
  const aLow = a & 0xffffffff;
  const bLow = b & 0xffffffff;
  const aHigh = a >> 32;
  const bHigh = b >> 32;
  const middle = aHigh * bLow + ((aLow * bLow) >> 32);
  const otherMiddle = aLow * bHigh + (middle & 0xffffffff);
  return aHigh * bHigh + (middle >> 32) + (otherMiddle >> 32);
}

function startLong(wordOfOne: i32): void {
  memory.fill(LONG, 0, 4 * LONG_WORDS);
  store<u32>(LONG + 4 * wordOfOne, 1);
}

function multiplyLongByFive(): void {
  let carry: u64 = 0;
  for (let word = 0; word < LONG_WORDS; word++) {
    const product = 5 * u64(load<u32>(LONG + 4 * word)) + carry;
    store<u32>(LONG + 4 * word, u32(product));
    carry = product >> 32;
  }
}

function divideLongByFive(): void {
  let remainder: u64 = 0;
  for (let word = LONG_WORDS - 1; word >= 0; word--) {
    const dividend = (remainder << 32) | u64(load<u32>(LONG + 4 * word));
    store<u32>(LONG + 4 * word, u32(dividend / 5));
    remainder = dividend % 5;
  }
}

function keepLeadingBits(power: i32): void {
  let top = LONG_WORDS - 1;
  while (load<u32>(LONG + 4 * top) === 0) top--;
  const firstBit = 32 * (top + 1) - i32(clz(load<u32>(LONG + 4 * top))) - 128;
  const entry = POWERS + 16 * (power - LEAST_POWER);
  let carry: u64 = 1;
  for (let word = 0; word < 4; word++) {
    const bits = load<u64>(LONG + (firstBit >> 3) + 4 * word) >> u64(firstBit & 7);
    const sum = (bits & 0xffffffff) + carry;
    store<u32>(entry + 4 * word, u32(sum));
    carry = sum >> 32;
  }
}

/** A power of ten has the leading bits of that power of five. */
function fillTable(): void {
  startLong(4);
  for (let power = 0; power <= GREATEST_POWER; power++) {
    keepLeadingBits(power);
    multiplyLongByFive();
  }
  startLong(LONG_WORDS - 1);
  for (let power = -1; power >= LEAST_POWER; power--) {
    divideLongByFive();
    keepLeadingBits(power);
  }
}

fillTable();
