import * as v from "valibot";
import { copyColumn, holdsOnlyNumbers } from "../frame/cells.js";
import type { Table } from "../frame/table.js";
import { readSaved } from "../state/validate.js";
import type { Outputs } from "./runner.js";

const savedColumns = v.strictObject({ names: v.array(v.string()), text: v.array(v.string()) });

/**
 * Hands the input's own columns on to the caller. It remembers those of the first fit, and which of them held
 * text, because a later batch may be too short to show either.
 */
export class PassThrough {
  private readonly text: ReadonlySet<string>;

  constructor(
    private readonly names: readonly string[] = [],
    text: readonly string[] = [],
  ) {
    this.text = new Set(text);
  }

  static of(table: Table): PassThrough {
    return new PassThrough(
      table.names,
      table.names.filter((name) => !holdsOnlyNumbers(table.raw(name))),
    );
  }

  static load(saved: unknown): PassThrough {
    const { names, text } = readSaved(savedColumns, saved, "input");
    return new PassThrough(names, text);
  }

  save(): unknown {
    return { names: this.names, text: [...this.text] };
  }

  /** An empty array of rows names no columns, so it is given those of the first fit. */
  named(table: Table): Table {
    return table.length > 0 || table.names.length > 0
      ? table
      : table.extend(new Map(this.names.map((name) => [name, new Float64Array(0)])), false);
  }

  /** The named columns for a frame: those that the engine made as they are, and the caller's as copies. */
  present(table: Table, names: readonly string[]): Outputs {
    return new Map(
      names.map((name) => [name, table.made(name) ?? copyColumn(table.raw(name), name, this.text.has(name))]),
    );
  }

  isText(name: string): boolean {
    return this.text.has(name);
  }
}
