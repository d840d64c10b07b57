// Cells as the formats with a schema store them. A missing one is null.
import { type Cell, type Column, NopeekError } from "../../index.js";
import { toLabel } from "../../src/frame/labels.js";
import type { StoredType } from "../../src/frame/stored.js";
import { Clock } from "../../src/time/clock.js";
import { show } from "../../src/wording.js";
import type { ColumnKind } from "../columns/forms.js";
import type { Original } from "../columns/originals.js";
import type { OutputColumn } from "./format.js";

type TypedCell = number | string | boolean | bigint | null;

const TYPES: Record<ColumnKind, StoredType> = {
  number: { kind: "float", bits: 64 },
  text: { kind: "text" },
  boolean: { kind: "boolean" },
  time: { kind: "timestamp", unit: "us", zone: "UTC" },
};

export function typeOf({ stored, kind }: OutputColumn): StoredType {
  return stored ?? TYPES[kind];
}

/** The values from `start` up to `end`, in the column's `typeOf`. */
export function typedCells(
  output: OutputColumn,
  column: Column,
  original: Original | undefined,
  start: number,
  end: number,
): unknown[] {
  if (!output.stored) return fromCells(column.slice(start, end), output);
  if (!Array.isArray(original)) throw new Error(`The stored values of ${show(output.name)} were not kept.`);
  return original.slice(start, end);
}

function fromCells(cells: Column, { name, kind }: OutputColumn): TypedCell[] {
  const convert = (cell: Cell, row: number): TypedCell => {
    if (kind === "text") return toLabel(cell) ?? null;
    if (kind === "time") return toMicroseconds(Clock.UTC.read(cell, name, row));
    if (typeof cell === kind && !(cell instanceof Date)) return cell;
    const reason = `${show(cell)} does not fit a column whose first batch held ${kind}s. Give every batch the same types.`;
    throw new NopeekError("INVALID_DATA", reason, { column: name, row });
  };
  const typed = new Array<TypedCell>(cells.length);
  for (let row = 0; row < typed.length; row++) {
    const cell = cells[row];
    typed[row] = cell === null || Number.isNaN(cell) ? null : convert(cell, row);
  }
  return typed;
}

function toMicroseconds(instant: number): bigint {
  const whole = Math.floor(instant);
  return BigInt(whole) * 1000n + BigInt(Math.round((instant - whole) * 1000));
}
