// Numbers as people write them.

export type DecimalMark = "." | ",";

/**
 * What one look at a cell tells. Those from `stored` on are plain numbers where the decimal mark is a point.
 * For delimited text, assembly/shared/read-cell.ts takes that look, and uses the same codes.
 */
export const Shape = {
  blank: 0,
  /** It takes a closer look. */
  other: 1,
  /** Such as `12,5`, and `1,234`, whose comma could also separate thousands. Either may be given as `other`. */
  commaed: 2,
  doubtfulCommaed: 3,
  boolean: 4,
  /** Stored as a number, so that no decimal mark is involved. */
  stored: 5,
  storedWhole: 6,
  /** Such as `12`. */
  whole: 7,
  /** Such as `007`, or a whole number that a double cannot hold. */
  padded: 8,
  huge: 9,
  /** Such as `1e-7`. */
  exponent: 10,
  /** Such as `12.5`: its point can only be a decimal one. */
  pointed: 11,
  /** Such as `1.234`: its point could also separate thousands. */
  doubtful: 12,
} as const;
export type Shape = (typeof Shape)[keyof typeof Shape];
export const SHAPE_COUNT = Object.keys(Shape).length;

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_E = 101;
const LOWER_CASE_BIT = 32;
const EXACT_DIGITS = 15;
const LONGEST_NUMBER = 400;

const MISSING_MARK = /^(?:n\/?a|n\.a\.|<na>|#n\/a|#div\/0!|#num!|nan|nat|null|none|\\n|[-–—.]|--|\.\.)$/i;
const LONGEST_MISSING_MARK = 7;
/** Most words fail this at their first letter. */
const MAY_HOLD_DIGITS = /^(?:[A-Z]{1,2}\$|(?![a-z]))\D*[\d０-９]/i;
const INFINITY = /^([+-]?)inf(?:inity)?$/i;
const CURRENCY = String.raw`(?:[A-Z]{1,2}\$|\p{Sc})`;
/** A sign, a currency, a sign, the digits, and then a sign, a currency or a percent sign. */
const DRESSED = new RegExp(
  String.raw`^([+-]?) ?(?:${CURRENCY} ?)?([+-]?)([\d.,](?:[\d.,' ]*[\d.,])?)(?:[eE]([+-]?\d{1,4}))?(-?) ?(?:${CURRENCY}|(%))?$`,
  "u",
);
const BRACKETED = new RegExp(String.raw`^(${CURRENCY} ?)?\((.+)\)( ?(?:${CURRENCY}|%))?$`, "u");
/** Thousands come in threes, or in twos before the last three as in India. */
const DIGITS = {
  ".": /^(\d*|[1-9]\d{0,2}([,' ])(?:\d{3}\2)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  ",": /^(\d*|[1-9]\d{0,2}([.' ])(?:\d{3}\2)*\d{3})(?:,(\d*))?$/,
};

function digitsEnd(text: string, from: number, end: number): number {
  let at = from;
  while (at < end && (text.charCodeAt(at) - ZERO) >>> 0 <= 9) at++;
  return at;
}

function afterSign(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code === MINUS || code === PLUS ? at + 1 : at;
}

export function shapeOf(text: string): Shape {
  const end = text.length;
  if (end === 0) return Shape.blank;
  const first = afterSign(text, 0);
  const point = digitsEnd(text, first, end);
  const wholeDigits = point - first;
  const startsWithZero = wholeDigits > 0 && text.charCodeAt(first) === ZERO;
  if (point === end) {
    if (wholeDigits === 0) return Shape.other;
    if (startsWithZero && wholeDigits > 1 && first === 0) return Shape.padded;
    return wholeDigits <= EXACT_DIGITS || Number.isSafeInteger(Number(text.slice(first, end)))
      ? Shape.whole
      : Shape.huge;
  }
  const hasPoint = text.charCodeAt(point) === POINT;
  const last = hasPoint ? digitsEnd(text, point + 1, end) : point;
  const decimals = hasPoint ? last - point - 1 : 0;
  if (wholeDigits + decimals === 0) return Shape.other;
  if (last === end) {
    return decimals === 3 && wholeDigits >= 1 && wholeDigits <= 3 && !startsWithZero
      ? Shape.doubtful
      : Shape.pointed;
  }
  if ((text.charCodeAt(last) | LOWER_CASE_BIT) !== LOWER_E || last + 1 === end) return Shape.other;
  const exponent = afterSign(text, last + 1);
  if (exponent === end || digitsEnd(text, exponent, end) !== end) return Shape.other;
  return hasPoint ? Shape.pointed : Shape.exponent;
}

/** Whether the text stands for a missing value among numbers or times. */
export function isMissingMark(text: string): boolean {
  return text === "" || (text.length <= LONGEST_MISSING_MARK && MISSING_MARK.test(text));
}

/** A number with any thousands separators, currency, percent sign or brackets; NaN if the text is none. */
export function readNumber(written: string, mark: DecimalMark): number {
  if (written.length > LONGEST_NUMBER) return Number.NaN;
  if (!MAY_HOLD_DIGITS.test(written)) {
    const infinity = INFINITY.exec(written);
    return infinity ? Number(`${infinity[1]}Infinity`) : Number.NaN;
  }
  const text = toAscii(written).trim();
  const bracketed = BRACKETED.exec(text);
  const parts = DRESSED.exec(
    bracketed ? `${bracketed[1] ?? ""}${bracketed[2].trim()}${bracketed[3] ?? ""}` : text,
  );
  const digits = parts && DIGITS[mark].exec(parts[3]);
  if (!parts || !digits) return Number.NaN;
  const sign = `${bracketed ? "-" : ""}${parts[1]}${parts[2]}${parts[5]}`;
  // Moving the point in the text keeps 1.1% at 0.011, which dividing by 100 would miss.
  const exponent = Number(parts[4] ?? 0) - (parts[6] ? 2 : 0);
  const whole = digits[1].replace(/\D/g, "");
  return sign.length > 1 ? Number.NaN : Number(`${sign}${whole}.${digits[3] ?? ""}e${exponent}`);
}

/** Typographic minus signs, apostrophes and spaces, and full-width digits, as their plain forms. */
function toAscii(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/’/g, "'")
    .replace(/[\u00a0\u2009\u202f]/g, " ");
}
