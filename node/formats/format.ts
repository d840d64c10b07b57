import type { Column } from "../../index.js";
import type { StoredType } from "../../src/frame/stored.js";
import type { RawBatch } from "../cells/cells.js";
import type { ColumnKind } from "../columns/forms.js";
import type { Original } from "../columns/originals.js";
import type { Notify } from "../faults.js";
import type { EncodingChoice } from "../text/decode.js";
import type { HeaderRules } from "../text/header.js";

/** What a format may need to know in order to find a file's table. */
export interface Layout {
  readonly encoding: EncodingChoice;
  readonly header: HeaderRules;
  readonly delimiter: string | undefined;
  /** Breaks a tie between delimiters. */
  readonly likelyDelimiter: string | undefined;
  readonly sheet: string | undefined;
  readonly notify: Notify;
}

/** A file's table, which can be read any number of times. */
export interface RawTable {
  /** What its rows are called in messages. */
  readonly unit: "line" | "row";
  readonly delimiter?: string;
  /** The names that it was given, if it has no header. */
  readonly givenNames?: readonly string[] | undefined;
  /**
   * There is at least one, if only to name the columns. Each may be overwritten once the next is asked for.
   * Where only some `keys` are needed, the others may be left out.
   */
  batches(keys?: ReadonlySet<string>): AsyncIterable<RawBatch> | Iterable<RawBatch>;
  /** The types of the columns by their keys, in a format that has a schema. */
  storedTypes?(): Promise<Map<string, StoredType>>;
}

export interface OutputColumn {
  readonly name: string;
  readonly kind: ColumnKind;
  /** The type that it came in with, if it is written from its original. */
  readonly stored?: StoredType | undefined;
}

export type Originals = readonly (Original | undefined)[];

/** Turns batches into the bytes of one file. A chunk may be overwritten once the next is asked for. */
export interface Encoder {
  /** `columns` and their `originals` are in the order that the encoder was made with. */
  encode(
    columns: readonly Column[],
    length: number,
    originals?: Originals,
  ): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  finish(): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

const CELLS_PER_PIECE = 2 ** 19;

/** Cuts rows into pieces of a bounded number of cells. No rows make one empty piece. */
export function* pieces(length: number, width: number): Generator<[start: number, end: number]> {
  const step = Math.ceil(CELLS_PER_PIECE / Math.max(width, 8));
  for (let start = 0; start === 0 || start < length; start += step)
    yield [start, Math.min(length, start + step)];
}
