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
  let pending = 0;
  let pendingBits = 0;
  let written = 0;
  for (let at = 0; at < length; at++) {
    const value = VALUES[text.charCodeAt(at)] ?? -1;
    if (value < 0) return undefined;
    pending = (pending << 6) | value;
    pendingBits += 6;
    if (pendingBits < 8) continue;
    pendingBits -= 8;
    bytes[written++] = pending >> pendingBits;
  }
  return bytes;
}
