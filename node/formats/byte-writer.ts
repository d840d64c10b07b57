const ZERO = 48;
const MINUS = 45;
const POINT = 46;
const LONGEST_NUMBER = 32;
/** A number below `SHORT_LIMIT` with up to six decimals has at most 15 digits, so no shorter text gives it. */
const SHORT_SCALE = 1e6;
const SHORT_LIMIT = 1e9;

/** Text that ends with the same bits when it is read. From 2^53 on it has an exponent, so as not to pass for an id. */
export function numberText(value: number): string {
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential();
  return Object.is(value, -0) ? "-0" : String(value);
}

/** Builds UTF-8 without building strings. */
export class ByteWriter {
  private bytes = Buffer.allocUnsafeSlow(2 ** 16);
  length = 0;

  /** What has been written. It starts anew, in other memory. */
  take(): Uint8Array {
    const written = this.bytes.subarray(0, this.length);
    this.bytes = Buffer.allocUnsafeSlow(this.bytes.length);
    this.length = 0;
    return written;
  }

  byte(code: number): void {
    if (this.length === this.bytes.length) this.reserve(1);
    this.bytes[this.length++] = code;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    const { bytes, length } = this;
    let union = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      bytes[length + at] = code;
      union |= code;
    }
    this.length += union < 0x80 ? text.length : bytes.write(text, length);
  }

  /** Writes `numberText` of one of the numbers, which is passed by its position so that it is not boxed. */
  number(numbers: Float64Array, row: number): void {
    const value = numbers[row];
    const size = Math.abs(value);
    const scaled = Math.round(size * SHORT_SCALE);
    if (size >= SHORT_LIMIT || scaled / SHORT_SCALE !== size || value === 0) {
      this.text(numberText(value));
      return;
    }
    this.reserve(LONGEST_NUMBER);
    if (value < 0) this.bytes[this.length++] = MINUS;
    const whole = size | 0;
    this.digits(whole, 1);
    let fraction = (scaled - whole * SHORT_SCALE) | 0;
    if (fraction === 0) return;
    let decimals = 6;
    for (; fraction % 10 === 0; decimals--) fraction = (fraction / 10) | 0;
    this.bytes[this.length++] = POINT;
    this.digits(fraction, decimals);
  }

  private digits(value: number, leastCount: number): void {
    const { bytes, length } = this;
    let count = 1;
    for (let bound = 10; bound <= value; bound *= 10) count++;
    count = Math.max(count, leastCount);
    let rest = value;
    for (let at = length + count - 1; at >= length; at--) {
      const tenth = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * tenth;
      rest = tenth;
    }
    this.length += count;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
