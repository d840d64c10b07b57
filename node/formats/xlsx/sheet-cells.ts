import { DAY } from "../../../src/time/dates.js";
import { clockText, fromStamp, IsoWriter, isShowable, MIDNIGHT } from "../../cells/stamp.js";
import { LIMITS, overLimit } from "../../limits.js";
import type { Attribute, Visitor } from "./parts.js";
import { Content, type Workbook } from "./workbook.js";

const SERIAL_OF_1904 = 1462;
/** Excel counts a 29 February 1900, so the serials before it are a day behind. */
const SERIAL_OF_FALSE_LEAP_DAY = 60;
const ADDRESS = /^([A-Z]+)(\d*)$/i;

/** The cells of one sheet. Dates become ISO text; times of day and durations become text such as `30:00:00`. */
export class SheetCells implements Visitor {
  /** Both the rows and their cells have holes where the sheet is empty. */
  readonly rows: unknown[][] = [];
  /** The positions of the columns that hold dates. */
  readonly stampColumns = new Set<number>();
  /** The formulas that were saved without a result, and those whose result of 0 may only stand in for one. */
  readonly uncalculated = new Addresses();
  readonly doubtfulZeros = new Addresses();
  width = 0;
  private readonly content = new Content();
  private readonly writer = new IsoWriter();
  private row = -1;
  private column = -1;
  private type: string | undefined;
  private style = 0;
  private hasFormula = false;
  private hasResult = false;

  /** With `isGlance`, it only finds out whether there is any cell. */
  constructor(
    private readonly workbook: Workbook,
    private readonly fileName: string,
    private readonly isGlance = false,
  ) {}

  isDone(): boolean {
    return this.isGlance && this.width > 0;
  }

  // A row or a cell without an address follows the one before it.
  open(name: string, attribute: Attribute): void {
    this.content.open(name);
    if (name === "row") {
      this.row = Number(attribute("r") ?? this.row + 2) - 1;
      this.column = -1;
    } else if (name === "c") {
      const [, letters, row] = ADDRESS.exec(attribute("r") ?? "") ?? [];
      this.column = letters ? columnOf(letters) : this.column + 1;
      if (row) this.row = Number(row) - 1;
      this.type = attribute("t");
      this.style = Number(attribute("s") ?? 0);
      this.hasFormula = this.hasResult = false;
    } else if (name === "f") this.hasFormula = true;
    else if (name === "v") this.hasResult = true;
  }

  text(text: string): void {
    this.content.add(text);
  }

  close(name: string): void {
    this.content.close(name);
    if (name !== "c" || this.isDone()) return;
    const text = this.content.take();
    if (this.hasFormula) this.checkResult(text);
    if (text === "") return;
    if (!(this.row >= 0)) throw new Error("a cell lies in no row");
    this.width = Math.max(this.width, this.column + 1);
    if (!this.isGlance && (this.row + 1) * this.width > LIMITS.workbookCells)
      throw overLimit(this.fileName, "its sheet spans", LIMITS.workbookCells, "cells");
    this.rows[this.row] ??= [];
    this.rows[this.row][this.column] = this.valueOf(text);
  }

  private checkResult(text: string): void {
    const isEmptyText = this.type === "str" && this.hasResult;
    if (text === "" && !isEmptyText) this.uncalculated.add(this.row, this.column);
    if (text === "0" && this.workbook.awaitsCalculation) this.doubtfulZeros.add(this.row, this.column);
  }

  private valueOf(text: string): unknown {
    switch (this.type) {
      case "s":
        return this.workbook.strings[Number(text)]?.trim();
      case "b":
        return text === "1" || text === "true";
      case "e":
        return null;
      case "d":
        if (/^\d{4}-/.test(text)) this.stampColumns.add(this.column);
        return this.workbook.numberKinds[this.style] === "date" ? text.replace(MIDNIGHT, "") : text;
      case "str":
      case "inlineStr":
        return text.trim();
      default:
        return Number.isNaN(Number(text)) ? text : this.fromNumber(Number(text));
    }
  }

  private fromNumber(days: number): number | string {
    const { numberKinds, countsFrom1904 } = this.workbook;
    const kind = numberKinds[this.style] ?? "number";
    if (kind === "number") return days;
    // A date may be formatted to show only its time of day, and a sum of hours to show only the last day's.
    const isSpan = kind === "clock" ? days < SERIAL_OF_1904 : days > 0 && days < 1 && !countsFrom1904;
    if (kind === "duration" || isSpan) return clockText(1000 * Math.round(days * DAY));
    const shift = countsFrom1904 ? SERIAL_OF_1904 : Number(days > 0 && days < SERIAL_OF_FALSE_LEAP_DAY);
    const time = fromStamp(shift, "serial") + Math.round(days * DAY);
    if (!isShowable(time)) return days;
    this.stampColumns.add(this.column);
    return kind === "date" && time % DAY === 0 ? this.writer.dateOf(time) : this.writer.timeOf(time, "");
  }
}

/** The first of some cells, and how many they are. */
export class Addresses {
  first = "";
  count = 0;

  add(row: number, column: number): void {
    if (this.count++ === 0) this.first = `${lettersOf(column)}${row + 1}`;
  }
}

function lettersOf(column: number): string {
  return column < 0 ? "" : lettersOf(Math.floor(column / 26) - 1) + String.fromCharCode(65 + (column % 26));
}

function columnOf(letters: string): number {
  return [...letters].reduce((number, letter) => 26 * number + Number.parseInt(letter, 36) - 9, 0) - 1;
}
