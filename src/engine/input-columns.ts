import * as v from "valibot";
import {
  type Column,
  copyColumn,
  holdsOnlyNumbers,
  isMissing,
  isNumeric,
  type RawColumn,
} from "../frame/cells.js";
import type { Frame } from "../frame/frame.js";
import type { RawRow } from "../frame/raw-row.js";
import type { Table } from "../frame/table.js";
import type { Journal } from "../state/journal.js";
import { readSaved } from "../state/validate.js";
import type { Outputs } from "./step.js";
import type { Warn } from "./warnings.js";

const nameList = v.array(v.string());

export const savedInput = v.strictObject({
  names: nameList,
  text: nameList,
  undecided: v.optional(nameList),
  ignored: v.optional(nameList),
});

type SavedInput = v.InferOutput<typeof savedInput>;

/** What is saved in the place of the input's columns where nothing is known of them. */
export const NO_INPUT: SavedInput = { names: [], text: [] };

/**
 * What the first fit showed of the caller's columns, because a later batch may be too short to show it: their
 * names, and which hold text.
 *
 * A column that was all null there could hold either. Default columns take it for numbers, and its first value
 * decides. If that is text, the steps that took it read missing values from then on.
 */
export class InputColumns {
  ignored: ReadonlySet<string>;
  private undecided: readonly string[];
  private readonly names: readonly string[];
  private readonly text: ReadonlySet<string>;

  private constructor({ names, text, undecided = [], ignored }: SavedInput) {
    this.names = names;
    this.text = new Set(text);
    this.undecided = undecided;
    this.ignored = new Set(ignored);
  }

  /** @param byDefault The columns that are read as numbers although no option names them. */
  static of(table: Table, isReturned: boolean, byDefault: readonly string[]): InputColumns {
    const names = isReturned ? table.names : [];
    const blank = byDefault.filter((name) => firstValueRow(table.raw(name), isNull) < 0);
    return new InputColumns({
      names,
      text: names.filter((name) => !holdsOnlyNumbers(table.raw(name))),
      // With no other column to read, these are the ones that were meant.
      undecided: blank.length < byDefault.length ? blank : [],
    });
  }

  static load(saved: unknown): InputColumns {
    return new InputColumns(readSaved(v.optional(savedInput, NO_INPUT), saved, "input"));
  }

  /** Whether every column is known to hold numbers or not, and is read as it is. */
  get isSettled(): boolean {
    return this.undecided.length === 0 && this.ignored.size === 0;
  }

  /** Nothing, if nothing is known. */
  save(): { input?: SavedInput } {
    const { names, text, undecided, ignored } = this;
    if (names.length === 0 && this.isSettled) return {};
    const lists = this.isSettled ? {} : { undecided: [...undecided], ignored: [...ignored] };
    return { input: { names: [...names], text: [...text], ...lists } };
  }

  /** A later batch as the steps are to see it. */
  read(table: Table, journal: Journal, warn: Warn): Table {
    // An empty array of rows names no columns.
    if (table.length === 0 && table.names.length === 0)
      return table.extend(new Map(this.names.map((name) => [name, new Float64Array(0)])), false);
    if (this.undecided.length > 0) this.decide(table, journal, warn);
    for (const name of this.ignored) if (table.has(name)) table.readAsMissing(name);
    return table;
  }

  /** Whether a row has the first value of an undecided column. */
  isDecidedBy(row: RawRow): boolean {
    return this.undecided.length > 0 && this.undecided.some((name) => !isMissing(row[name]));
  }

  isText(name: string): boolean {
    return this.text.has(name);
  }

  /** The named columns for a frame: those that the engine made as they are, and the caller's as copies. */
  returned(table: Table, names: readonly string[], into?: Frame): Outputs {
    const copyOf = (name: string): Column => {
      const cells = table.raw(name);
      const isText = this.text.has(name);
      // `overwrite` makes the copy.
      const isCopiedLater =
        cells instanceof Float64Array && !isText && into?.find(name) instanceof Float64Array;
      return isCopiedLater ? cells : copyColumn(cells, name, isText);
    };
    return new Map(names.map((name) => [name, table.made(name) ?? copyOf(name)]));
  }

  private decide(table: Table, journal: Journal, warn: Warn): void {
    const { undecided, ignored } = this;
    journal.record(() => {
      this.undecided = undecided;
      this.ignored = ignored;
    });
    this.undecided = undecided.filter((column) => {
      const cells = table.has(column) ? table.raw(column) : [];
      const row = firstValueRow(cells, isMissing);
      if (row < 0 || isNumeric([cells[row]])) return row < 0;
      this.ignored = new Set([...this.ignored, column]);
      const reason = `it was empty at the start, so default columns took it for numbers. It holds something else, and its features stay missing. Set "columns" to leave it out.`;
      warn({ code: "EMPTY_COLUMN", reason, column });
      return false;
    });
  }
}

function isNull(cell: unknown): boolean {
  return cell === null || cell === undefined;
}

function firstValueRow(cells: RawColumn, isEmpty: (cell: unknown) => boolean): number {
  for (let row = 0; row < cells.length; row++) if (!isEmpty(cells[row])) return row;
  return -1;
}
