// Lays stored values out in Arrow's buffers. Arrow's own builders take times and decimals as doubles.
import { Data, type DataType, type Dictionary, Vector, vectorFromArray } from "apache-arrow";
import type { StoredType } from "../../src/frame/stored.js";
import { DAY } from "../../src/time/dates.js";
import { arrowType } from "./arrow-types.js";

export type ToData = (values: readonly unknown[]) => Data;

/** `target` is the type in the schema. Every batch shares one dictionary, as the file format asks. */
export function dataMaker(type: StoredType, target: DataType): ToData {
  const entries = type.dictionary?.values;
  if (!entries) return (values) => toData(type, target, values);
  const dictionary = new Vector([toData(type, arrowType(type), entries)]);
  const codes = new Map(entries.map((value, code) => [identityOf(value), code]));
  const { indices } = target as Dictionary;
  return (values) => {
    const found = values.map((value) => (value === null ? null : codes.get(identityOf(value))));
    const { length, nullCount, buffers } = numbers(indices, found);
    return new Data(target, 0, length, nullCount, buffers, [], dictionary);
  };
}

/** What equal values share, so that it can be the key of a Map. */
export function identityOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  return JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part));
}

function toData(type: StoredType, target: DataType, values: readonly unknown[]): Data {
  switch (type.kind) {
    case "float":
      return type.bits === 16 ? built(target, values) : numbers(target, values);
    case "date":
      return numbers(
        target,
        type.isWide ? values.map((days) => (days === null ? null : Number(days) * DAY)) : values,
      );
    case "integer":
    case "timestamp":
    case "clock":
    case "duration":
      return numbers(target, values);
    case "decimal":
      return assemble(target, values, { data: decimalWords(values, type.bits / 32) });
    case "list":
    case "map": {
      const filler = new Array<unknown>(type.width ?? 0).fill(null);
      const lists = values.map((items) => (items ?? filler) as unknown[]);
      const children = [toData(type.item, target.children[0].type, lists.flat())];
      if (type.width !== undefined) return assemble(target, values, { children });
      const ends = new Int32Array(lists.length + 1);
      for (const [row, items] of lists.entries()) ends[row + 1] = ends[row] + items.length;
      const offsets = type.layout === "large" ? BigInt64Array.from(ends, BigInt) : ends;
      return assemble(target, values, { offsets, children });
    }
    case "struct": {
      const partsAt = (at: number): unknown[] =>
        values.map((parts) => (parts as unknown[] | null)?.[at] ?? null);
      const children = type.fields.map((field, at) =>
        toData(field.type, target.children[at].type, partsAt(at)),
      );
      return assemble(target, values, { children });
    }
    default:
      return built(target, values);
  }
}

function built(target: DataType, values: readonly unknown[]): Data {
  return vectorFromArray(values, target).data[0];
}

function numbers(target: DataType, values: readonly unknown[]): Data {
  const data = new target.ArrayType(values.length);
  const isWide = data instanceof BigInt64Array || data instanceof BigUint64Array;
  for (let row = 0; row < values.length; row++) {
    const value = (values[row] ?? 0) as number | bigint;
    data[row] = isWide ? BigInt(value) : Number(value);
  }
  return assemble(target, values, { data });
}

function decimalWords(values: readonly unknown[], width: number): Uint32Array {
  const words = new Uint32Array(width * values.length);
  for (const [row, value] of values.entries()) {
    let rest = (value ?? 0n) as bigint;
    for (let at = 0; at < width; at++, rest >>= 32n)
      words[width * row + at] = Number(BigInt.asUintN(32, rest));
  }
  return words;
}

interface Parts {
  readonly data?: unknown;
  readonly offsets?: Int32Array | BigInt64Array;
  readonly children?: Data[];
}

function assemble(target: DataType, values: readonly unknown[], { data, offsets, children }: Parts): Data {
  const validity = new Uint8Array((values.length + 7) >> 3);
  let nullCount = 0;
  for (let row = 0; row < values.length; row++) {
    if (values[row] === null) nullCount++;
    else validity[row >> 3] |= 1 << (row & 7);
  }
  return new Data(target, 0, values.length, nullCount, [offsets, data, validity], children);
}
