const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** `atob` and `Buffer` belong to hosts, not to the language. */
export function decodeBase64(text: string): Uint8Array {
  const digits = text.replace(/=+$/, "");
  const bytes = new Uint8Array((digits.length * 3) >> 2);
  let pending = 0;
  let pendingBits = 0;
  let written = 0;
  for (const digit of digits) {
    pending = (pending << 6) | DIGITS.indexOf(digit);
    pendingBits += 6;
    if (pendingBits < 8) continue;
    pendingBits -= 8;
    bytes[written++] = pending >> pendingBits;
  }
  return bytes;
}
