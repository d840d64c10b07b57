/** For each ASCII code, 1 if its letter is admitted. */
export function asciiTable(admits: (letter: string) => boolean): Uint8Array {
  return Uint8Array.from({ length: 128 }, (_, code) => Number(admits(String.fromCharCode(code))));
}

const ANY_ASCII = asciiTable(() => true);

/** Builds UTF-8 without building strings. */
export class ByteWriter {
  private bytes = Buffer.allocUnsafeSlow(2 ** 12);
  length = 0;

  /** What has been written. Later writing changes it. */
  get written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  /** Forgets the first bytes, and keeps their memory for what comes next. */
  drop(count: number): void {
    const dropped = Math.min(count, this.length);
    this.bytes.copyWithin(0, dropped, this.length);
    this.length -= dropped;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** For a few bytes, a loop is quicker than a view of them. */
  appendShort(bytes: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    for (let at = start; at < end; at++) this.bytes[this.length++] = bytes[at];
  }

  text(text: string): void {
    // For short text, a loop is quicker than the call into Node.
    if (this.textWithin(text, ANY_ASCII)) return;
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  /** Writes text if an `asciiTable` admits all of it. Says whether it did. */
  textWithin(text: string, allowed: Uint8Array): boolean {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= allowed.length || allowed[code] === 0) return false;
      bytes[length + at] = code;
    }
    this.length += text.length;
    return true;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
