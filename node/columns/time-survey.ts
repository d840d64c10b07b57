import { DAY } from "../../src/time/dates.js";
import { kindOfNumber } from "../../src/time/epoch.js";
import { parseDay, parseIso } from "../../src/time/instant.js";
import type { Cells } from "../cells/cells.js";
import { DATE_ORDERS, type DateOrder, hasClock, isoReader, toIso, zoneOf } from "../cells/date.js";
import { Shape } from "../cells/number.js";
import { EXACT_RANGE, fromCompact, fromStamp, STAMP_UNITS, type StampUnit } from "../cells/stamp.js";
import type { DateFormat } from "./forms.js";
import { Misfits, type Spot } from "./misfits.js";
import { SizeClass } from "./stamp-sizes.js";

const DIGIT_DATE = /^\d{5,8}$/;
const SERIAL_DIGITS = 5;
export const QUARTER = /^\d{4}[- ]?Q[1-4]$/i;
/** A year of two digits that is read as one of these may as well be a century earlier. */
const LATE_YEAR = /^20[4-6]/;

export interface TimeRules {
  /** Whether the column is known to hold times, so that numbers are times too. */
  readonly isWanted: boolean;
  readonly stated: DateFormat | undefined;
  readonly earlier: DateFormat | undefined;
  readonly knowsZone: boolean;
}

/** A column's times under one way of reading them. */
export class Reading {
  readonly misfits = new Misfits();
  count = 0;
  least = Number.POSITIVE_INFINITY;
  most = Number.NEGATIVE_INFINITY;
  rises = false;
  falls = false;
  leavesMidnight = false;
  private last = Number.NaN;

  get failure(): Spot | undefined {
    return this.misfits.first[0];
  }

  add(time: number): void {
    this.count++;
    if (time < this.least) this.least = time;
    if (time > this.most) this.most = time;
    if (time > this.last) this.rises = true;
    if (time < this.last) this.falls = true;
    if (!this.leavesMidnight && Math.floor(time / DAY) * DAY !== time) this.leavesMidnight = true;
    this.last = time;
  }
}

/** The number in a cell of a column of times that is not a plain one; NaN if it is none. */
function commaStamp(text: string): number {
  return /^\d+,\d+$/.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
}

export function isDateOrder(format: DateFormat | undefined): format is DateOrder {
  return DATE_ORDERS.some((order) => order === format);
}

/** Reads a column as times in every way at once, to see which ways last to its end. */
export class TimeSurvey {
  /** False once the column is seen to hold something else. */
  isOpen = true;
  readonly texts: Record<DateOrder, Reading> = { dmy: new Reading(), mdy: new Reading(), ymd: new Reading() };
  /** The numbers as they stand, in whatever unit. */
  readonly numbers = new Reading();
  firstNumber: Spot | undefined;
  /** The numbers that are no date such as 20240131, and those that are no year or month such as 202401. */
  readonly notCompact = new Misfits();
  readonly notPeriods = new Misfits();
  readonly sizes = (["serial", "s", "ms", "us", "ns"] as const).map((unit) => new SizeClass(unit));
  /** In each order, the first date whose year of two digits is read as 2040 or later. */
  readonly firstLateShortYear: Partial<Record<DateOrder, Spot>> = {};
  areThousands = true;
  /** The units in which every number is a midnight. */
  readonly wholeDays = new Set<StampUnit>(STAMP_UNITS);
  /** The first cell that the order of day, month and year matters to, and the first that two orders read apart. */
  firstOrdered: Spot | undefined;
  firstDoubt: Spot | undefined;
  /** Whether day first and month first have given different dates. They never do where months have names. */
  swapsDayAndMonth = false;
  /** The first time of day without a zone, and the first with an offset from UTC. */
  firstLocal: Spot | undefined;
  firstOffset: Spot | undefined;
  hasZones = false;
  isAllIso = true;
  holdsStamps = false;
  private readonly readings = Object.values(this.texts);
  private readonly isoReaders: Partial<Record<DateOrder, ReturnType<typeof isoReader>>> = {};
  /** A repeat of the latest date or number tells nothing new. */
  private lastDate = "";
  private lastStamp = Number.NaN;

  constructor(private readonly rules: TimeRules) {}

  addNumber(cells: Cells, row: number, line: number): void {
    if (!this.rules.isWanted) this.isOpen = false;
    else if (this.isDigitDate(cells, row)) this.addText(cells.textAt(row), line);
    else
      this.addStamp(
        cells.numberAt(row),
        line,
        cells.shapeAt(row) === Shape.huge ? cells.textAt(row) : undefined,
      );
  }

  /** Returns whether the text is a date in some order. */
  addText(text: string, line: number): boolean {
    if (text === this.lastDate) return true;
    let time = parseIso(text);
    if (Number.isNaN(time) && this.rules.isWanted && QUARTER.test(text)) time = parseDay(text) * DAY;
    if (Number.isNaN(time)) return this.addSpelled(text, line);
    this.lastDate = text;
    // A double rounds the last microseconds of a far year, such as 9999, up to the next midnight.
    if (time > EXACT_RANGE && text.includes(":59.9"))
      time = Math.min(time, Math.ceil(time / 1000) * 1000 - 1);
    for (const reading of this.readings) reading.add(time);
    this.addZone(text, text, line);
    return true;
  }

  /** Whether digits alone, such as 31012024, are a date in an order that the user has named. */
  private isDigitDate(cells: Cells, row: number): boolean {
    const { stated, earlier } = this.rules;
    const order = stated ?? earlier;
    if (!isDateOrder(order) || !DIGIT_DATE.test(cells.textAt(row))) return false;
    if (stated) return true;
    // An earlier file's order says nothing about a later one of serials, or of dates such as 20240131.
    return (
      cells.textAt(row).length > SERIAL_DIGITS && Number.isNaN(fromStamp(cells.numberAt(row), "compact"))
    );
  }

  /** `digits` are given where the double has lost some. */
  private addStamp(value: number, line: number, digits?: string): void {
    if (value === this.lastStamp) return;
    this.lastStamp = value;
    const spot = { text: digits ?? String(value), line };
    const compact = fromCompact(spot.text);
    this.numbers.add(value);
    this.firstNumber ??= spot;
    if (value % 1000 !== 0) this.areThousands = false;
    for (const unit of this.wholeDays)
      if ((unit === "compact" ? compact : fromStamp(value, unit)) % DAY !== 0) this.wholeDays.delete(unit);
    if (Number.isNaN(compact)) this.notCompact.add(spot);
    const kind = kindOfNumber(value);
    if (kind !== "years" && kind !== "months") this.notPeriods.add(spot);
    for (const size of this.sizes) size.add(value, spot);
  }

  private addSpelled(text: string, line: number): boolean {
    if (this.rules.isWanted && !Number.isNaN(commaStamp(text))) {
      this.addStamp(commaStamp(text), line);
      return false;
    }
    this.isAllIso = false;
    const spot = { text, line };
    const isos = DATE_ORDERS.map((order) => this.addInOrder(order, spot));
    const [dayFirst, monthFirst, yearFirst] = isos;
    const found = dayFirst ?? monthFirst ?? yearFirst;
    const isDoubtful = isos.some((iso) => iso !== undefined && iso !== found);
    if (isDoubtful || isos.includes(undefined)) this.firstOrdered ??= spot;
    if (isDoubtful) this.firstDoubt ??= spot;
    if (dayFirst !== monthFirst) this.swapsDayAndMonth = true;
    this.isOpen = found !== undefined;
    this.lastDate = text;
    return this.isOpen;
  }

  private addInOrder(order: DateOrder, spot: Spot): string | undefined {
    const reading = this.texts[order];
    // While the year may come first, it matters how many cells the other orders fit.
    if (reading.failure && (order === "ymd" || this.texts.ymd.failure)) return undefined;
    const iso = this.readInOrder(order, spot.text);
    if (iso === undefined) reading.misfits.add(spot);
    else reading.add(parseIso(iso));
    if (iso === undefined || reading.failure) return undefined;
    if (LATE_YEAR.test(iso) && !spot.text.includes(iso.slice(0, 4))) this.firstLateShortYear[order] ??= spot;
    this.addZone(iso, spot.text, spot.line);
    return iso;
  }

  private readInOrder(order: DateOrder, text: string): string | undefined {
    const { knowsZone } = this.rules;
    // Most columns of text end here, at their first cell, and need no memory.
    if (this.texts[order].count === 0) return toIso(text, order, knowsZone);
    this.isoReaders[order] ??= isoReader(order, knowsZone);
    return this.isoReaders[order](text);
  }

  private addZone(iso: string, text: string, line: number): void {
    if (!hasClock(iso)) return;
    const zone = zoneOf(iso);
    if (zone === "none") this.firstLocal ??= { text, line };
    else this.hasZones = true;
    if (zone === "offset") this.firstOffset ??= { text, line };
  }
}
