// `atob`, `btoa` and `Buffer` belong to hosts, not to the language.

const DIGITS = Uint8Array.from("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", (digit) =>
  digit.charCodeAt(0),
);
const VALUES = new Int8Array(128).map((_, code) => DIGITS.indexOf(code));
/** As many arguments as any engine takes. */
const CHARACTERS_AT_ONCE = 4096;

/** Without padding. */
export function encodeBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  const codes: number[] = [];
  for (let at = 0; at < bytes.length; ) {
    let count = 0;
    for (; count < CHARACTERS_AT_ONCE && at < bytes.length; at += 3) {
      const bits =
        (bytes[at] << 16) |
        (at + 1 < bytes.length ? bytes[at + 1] << 8 : 0) |
        (at + 2 < bytes.length ? bytes[at + 2] : 0);
      codes[count++] = DIGITS[bits >> 18];
      codes[count++] = DIGITS[(bits >> 12) & 63];
      codes[count++] = DIGITS[(bits >> 6) & 63];
      codes[count++] = DIGITS[bits & 63];
    }
    codes.length = count - Math.max(0, at - bytes.length);
    pieces.push(String.fromCharCode.apply(null, codes));
  }
  return pieces.join("");
}

/** Undefined if the text is not base64. */
export function decodeBase64(text: string): Uint8Array | undefined {
  let { length } = text;
  while (text[length - 1] === "=") length--;
  const bytes = new Uint8Array((length * 3) >> 2);
  const digit = (at: number): number => (at < length ? (VALUES[text.charCodeAt(at)] ?? -1) : 0);
  for (let at = 0, written = 0; at < length; at += 4) {
    const bits = (digit(at) << 18) | (digit(at + 1) << 12) | (digit(at + 2) << 6) | digit(at + 3);
    if (bits < 0) return undefined;
    // A typed array ignores what lies past its end.
    bytes[written++] = bits >> 16;
    bytes[written++] = bits >> 8;
    bytes[written++] = bits;
  }
  return bytes;
}
