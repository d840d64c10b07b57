// The types of Arrow and Parquet, and their values exactly as they are stored. A missing value is null.

export type StoredUnit = "s" | "ms" | "us" | "ns";

export interface StoredInteger {
  readonly kind: "integer";
  readonly bits: number;
  readonly isSigned: boolean;
}

interface StoredField {
  readonly name: string;
  readonly type: StoredType;
}

interface StoredDictionary {
  readonly index: StoredInteger;
  readonly isOrdered: boolean;
  /** Known once the whole of an Arrow file has been read, and for ordered text in Parquet. */
  readonly values?: readonly unknown[];
}

export type StoredType = { readonly dictionary?: StoredDictionary } & (
  | StoredInteger
  /** A UUID is text. `other` has values, but cannot be written again. */
  | { readonly kind: "null" | "boolean" | "uuid" | "other" }
  | { readonly kind: "float"; readonly bits: number }
  | { readonly kind: "text" | "binary"; readonly layout?: "large" | "view"; readonly width?: number }
  /** A bigint of the digits without their point. */
  | { readonly kind: "decimal"; readonly precision: number; readonly scale: number; readonly bits: number }
  /** Days since 1970. */
  | { readonly kind: "date"; readonly isWide?: boolean }
  /** A bigint in the unit. A timestamp without a zone is a local time, and a `clock` is a time of day. */
  | { readonly kind: "timestamp" | "clock" | "duration"; readonly unit: StoredUnit; readonly zone?: string }
  /** A map is a list of structs of a key and a value. */
  | {
      readonly kind: "list" | "map";
      readonly item: StoredType;
      readonly layout?: "large";
      readonly width?: number;
    }
  /** An array, in the order of the fields. */
  | { readonly kind: "struct"; readonly fields: readonly StoredField[] }
);

const PER_SECOND: Record<StoredUnit, bigint> = { s: 1n, ms: 1000n, us: 1_000_000n, ns: 1_000_000_000n };

/** Whole seconds, and the microseconds after them. One double cannot hold both in every century. */
export function splitSeconds(count: bigint, unit: StoredUnit): [seconds: number, microseconds: number] {
  const perSecond = PER_SECOND[unit];
  const rest = count % perSecond;
  const part = Number(rest < 0n ? rest + perSecond : rest);
  return [Number(count / perSecond) - Number(rest < 0n), Math.floor((part * 1e6) / Number(perSecond))];
}

/** Every digit of a decimal, without zeros at the end of its fraction. */
export function decimalText(digits: bigint, scale: number): string {
  if (scale <= 0) return String(digits * 10n ** BigInt(-scale));
  const text = String(digits < 0n ? -digits : digits).padStart(scale + 1, "0");
  return `${digits < 0n ? "-" : ""}${text.slice(0, -scale)}.${text.slice(-scale)}`.replace(/\.?0*$/, "");
}

/** The nearest double. Where there is no fraction it is a bigint, since it may be an id. */
export function decimalCell(digits: bigint, scale: number): number | bigint {
  return scale <= 0 ? digits * 10n ** BigInt(-scale) : Number(`${digits}e${-scale}`);
}

/** Bytes as the text that they spell in UTF-8, or else in hexadecimal, so that different bytes stay different. */
export function bytesText(bytes: Uint8Array): string {
  const escaped = Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, "0")}`).join("");
  try {
    if (bytes.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13))) return decodeURIComponent(escaped);
  } catch {
    // They are not UTF-8.
  }
  return `0x${escaped.replaceAll("%", "")}`;
}
