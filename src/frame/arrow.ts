// Reads Arrow's vectors from their buffers where its own getters round: decimals, dates and timestamps.
import { DAY } from "../time/dates.js";
import type { StoredInteger, StoredType, StoredUnit } from "./stored.js";

/** The numbers are those of Arrow's schema. */
export const ArrowId = {
  dictionary: -1,
  null: 1,
  integer: 2,
  float: 3,
  binary: 4,
  text: 5,
  boolean: 6,
  decimal: 7,
  date: 8,
  clock: 9,
  timestamp: 10,
  list: 12,
  struct: 13,
  fixedBinary: 15,
  fixedList: 16,
  map: 17,
  duration: 18,
  largeBinary: 19,
  largeText: 20,
  largeList: 21,
  binaryView: 23,
  textView: 24,
} as const;

/** In the order of Arrow's own numbers for them. */
export const ARROW_UNITS: readonly StoredUnit[] = ["s", "ms", "us", "ns"];

export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly timezone?: string | null;
  readonly byteWidth?: number;
  readonly listSize?: number;
  readonly isOrdered?: boolean;
  readonly indices?: ArrowType;
  readonly dictionary?: ArrowType;
  readonly children?: readonly { readonly name: string; readonly type: ArrowType }[] | null;
}

interface ArrowChunk {
  readonly length: number;
  readonly values: ArrayLike<number | bigint>;
  readonly valueOffsets?: ArrayLike<number | bigint>;
  readonly dictionary?: ChunkedVector;
  getValid(row: number): boolean;
}

/** A vector of the package apache-arrow. */
export interface ChunkedVector extends Iterable<unknown> {
  readonly type: ArrowType;
  readonly data: readonly ArrowChunk[];
  slice(start: number, end: number): ChunkedVector;
  getChildAt(position: number): ChunkedVector | null;
}

export function storedTypeOf(type: ArrowType): StoredType {
  const { typeId, bitWidth = 128, precision = 0, scale = 0, dictionary, indices } = type;
  const unit = ARROW_UNITS[type.unit ?? 0];
  const fields = (type.children ?? []).map((child) => ({ name: child.name, type: storedTypeOf(child.type) }));
  if (fields.some((field) => field.type.kind === "other")) return { kind: "other" };
  if (dictionary && indices) {
    const isOrdered = type.isOrdered ?? false;
    return { ...storedTypeOf(dictionary), dictionary: { index: integerOf(indices), isOrdered } };
  }
  switch (typeId) {
    case ArrowId.null:
      return { kind: "null" };
    case ArrowId.boolean:
      return { kind: "boolean" };
    case ArrowId.integer:
      return integerOf(type);
    case ArrowId.float:
      return { kind: "float", bits: 16 << precision };
    case ArrowId.text:
    case ArrowId.largeText:
    case ArrowId.textView:
      return { kind: "text", layout: layoutOf(typeId) };
    case ArrowId.binary:
    case ArrowId.largeBinary:
    case ArrowId.binaryView:
    case ArrowId.fixedBinary:
      return { kind: "binary", layout: layoutOf(typeId), width: type.byteWidth };
    case ArrowId.decimal:
      return { kind: "decimal", precision, scale, bits: bitWidth };
    case ArrowId.date:
      return { kind: "date", isWide: type.unit !== 0 };
    case ArrowId.timestamp:
      return { kind: "timestamp", unit, zone: type.timezone || undefined };
    case ArrowId.clock:
      return { kind: "clock", unit };
    case ArrowId.duration:
      return { kind: "duration", unit };
    case ArrowId.list:
    case ArrowId.fixedList:
      return { kind: "list", item: fields[0].type, width: type.listSize };
    case ArrowId.largeList:
      return { kind: "list", item: fields[0].type, layout: "large" };
    case ArrowId.map:
      return { kind: "map", item: fields[0].type };
    case ArrowId.struct:
      return { kind: "struct", fields };
    default:
      return { kind: "other" };
  }
}

function integerOf({ bitWidth = 32, isSigned = true }: ArrowType): StoredInteger {
  return { kind: "integer", bits: bitWidth, isSigned };
}

function layoutOf(typeId: number): "large" | "view" | undefined {
  if (typeId === ArrowId.largeText || typeId === ArrowId.largeBinary) return "large";
  return typeId === ArrowId.textView || typeId === ArrowId.binaryView ? "view" : undefined;
}

/** The values of a vector, as `StoredType` describes them. */
export function storedValues(vector: ChunkedVector): unknown[] {
  const type = storedTypeOf(vector.type);
  const values: unknown[] = [];
  for (const chunk of vector.data) {
    if (chunk.length === 0) continue;
    const start = values.length;
    const valueAt = readerOf(type, chunk, vector.slice(start, start + chunk.length));
    for (let row = 0; row < chunk.length; row++) values.push(chunk.getValid(row) ? valueAt(row) : null);
  }
  return values;
}

function readerOf(type: StoredType, chunk: ArrowChunk, part: ChunkedVector): (row: number) => unknown {
  const { values, valueOffsets, dictionary } = chunk;
  if (dictionary) {
    // A dictionary may be far longer than the chunk.
    const known = new Map<number, unknown>();
    return (row) => {
      const code = Number(values[row]);
      if (!known.has(code)) known.set(code, storedValues(dictionary.slice(code, code + 1))[0]);
      return known.get(code);
    };
  }
  switch (type.kind) {
    case "decimal":
      return (row) => joinWords(values, (row * type.bits) / 32, type.bits);
    case "date":
      return (row) => (type.isWide ? Math.floor(Number(values[row]) / DAY) : values[row]);
    case "timestamp":
    case "clock":
    case "duration":
      return (row) => BigInt(values[row]);
    case "list":
    case "map": {
      const startOf = (row: number): number =>
        type.width === undefined ? Number(valueOffsets?.[row]) : row * type.width;
      const child = part.getChildAt(0)?.slice(startOf(0), startOf(chunk.length));
      const items = child ? storedValues(child) : [];
      return (row) => items.slice(startOf(row) - startOf(0), startOf(row + 1) - startOf(0));
    }
    case "struct": {
      const children = type.fields.map((_, position) => part.getChildAt(position));
      const columns = children.map((child) => (child ? storedValues(child) : []));
      return (row) => columns.map((column) => column[row]);
    }
    default: {
      const cells = Array.from(part);
      return (row) => cells[row];
    }
  }
}

/** A number in two's complement, from words of 32 bits of which the first is the lowest. */
function joinWords(words: ArrayLike<number | bigint>, first: number, bits: number): bigint {
  let joined = 0n;
  for (let at = first + bits / 32 - 1; at >= first; at--) joined = (joined << 32n) | BigInt(words[at]);
  return BigInt.asIntN(bits, joined);
}
