import { executorOf, type Feature, quietFeature } from "../../engine/feature.js";
import type { Blueprint } from "../../engine/step.js";
import { NopeekError } from "../../errors.js";
import { type Cell, type Column, copyColumn } from "../../frame/cells.js";
import { Frame, toTable } from "../../frame/frame.js";
import { type Random, randomIndex } from "../../math/random.js";
import { mapValues } from "../../records.js";
import { decode } from "../../state/json.js";
import { show } from "../../wording.js";

const BATCH_SIZES = [0, 1, 1, 2, 3, 7, 19];

/** The later rows as one batch after the fit, with which every other way to run them is compared. */
interface PlainRun {
  readonly fitted: Feature;
  readonly whole: Frame;
}

/** One feature and its rows, with the moves that the checks of the laws share. */
export class Trial {
  readonly train: Frame;
  readonly later: Frame;
  /** Set where the rows of one time must stay in one batch. */
  private readonly sectionTimes: Float64Array | undefined;
  private plain: PlainRun | undefined = undefined;

  constructor(
    readonly blueprint: Blueprint,
    readonly data: Frame,
    readonly random: Random,
    /** The rows as they were given, with their labels marked. */
    readonly marked: Frame = data,
  ) {
    const { time } = executorOf(this.fresh()).outline.settings;
    this.sectionTimes =
      blueprint.facts.comparesGroups && time !== undefined ? toTable(data).times(time) : undefined;
    const cut = this.cutAtOrAfter(Math.floor(data.length / 2));
    this.train = data.slice(0, cut);
    this.later = data.slice(cut);
  }

  fresh(): Feature {
    return quietFeature(this.blueprint);
  }

  fitted(): Feature {
    const feature = this.fresh();
    feature.fit(this.train);
    return feature;
  }

  /** The laws share it, so they only read it. */
  plainRun(): PlainRun {
    if (!this.plain) {
      const fitted = this.fitted();
      this.plain = { fitted, whole: fitted.transform(this.later) };
    }
    return this.plain;
  }

  /** The feature after a trip through JSON text. */
  reloaded(feature: Feature): Feature {
    const copy = this.fresh();
    executorOf(copy).load(decode(JSON.parse(JSON.stringify(feature.toJSON().state))));
    return copy;
  }

  /** The columns that the feature reads as numbers. */
  numericInputs(): string[] {
    return this.plainRun().fitted.inputs.flatMap(({ name, kind }) => (kind === "number" ? [name] : []));
  }

  /** The later rows in uneven batches, empty and one-row ones among them. */
  batches(): Frame[] {
    const batches: Frame[] = [];
    for (let start = 0; start < this.later.length; ) {
      const end = this.cutInLater(start + BATCH_SIZES[randomIndex(this.random, BATCH_SIZES.length)]);
      batches.push(this.later.slice(start, end));
      start = end;
    }
    return batches;
  }

  /** The first place in the later rows, from `row` on, at which a batch may end. */
  cutInLater(row: number): number {
    return this.cutAtOrAfter(this.train.length + row) - this.train.length;
  }

  private cutAtOrAfter(row: number): number {
    const times = this.sectionTimes;
    let cut = row;
    while (times && cut < times.length && times[cut] === times[cut - 1]) cut++;
    return cut;
  }
}

export function broken(finding: string): NopeekError {
  return new NopeekError("LAW_BROKEN", finding);
}

/** Fails unless two frames have the same columns and identical values. */
export function requireSame(actual: Frame, expected: Frame, situation: string): void {
  if (actual.length !== expected.length || actual.names.join() !== expected.names.join()) {
    throw broken(`${situation}, the output has other rows or columns`);
  }
  for (const name of expected.names) {
    const got = comparable(actual.column(name), name);
    const wanted = comparable(expected.column(name), name);
    for (let row = 0; row < expected.length; row++) {
      if (isSameCell(got[row], wanted[row])) continue;
      throw broken(`${situation}, ${name} has ${show(got[row])} in place of ${show(wanted[row])}`);
    }
  }
}

/** Alone, a column of text with nothing but gaps cannot be told from one of numbers. */
function comparable(column: Column, name: string): Column {
  return column instanceof Float64Array ? column : copyColumn(column, name);
}

function isSameCell(a: Cell, b: Cell): boolean {
  return a instanceof Date && b instanceof Date ? a.getTime() === b.getTime() : Object.is(a, b);
}

export function joinFrames(frames: readonly Frame[]): Frame {
  const joined = (name: string): Cell[] => {
    const cells: Cell[] = [];
    for (const frame of frames) for (const cell of frame.column(name)) cells.push(cell);
    return cells;
  };
  return Frame.from(Object.fromEntries(frames[0].names.map((name) => [name, joined(name)])));
}

export function pickFrameRows(frame: Frame, rows: readonly number[]): Frame {
  return Frame.from(mapValues(frame.toColumns(), (column) => rows.map((row) => column[row])));
}

/** A frame in which the named columns are replaced. */
export function alter(
  frame: Frame,
  names: readonly string[],
  change: (cell: Cell, row: number) => Cell,
): Frame {
  const changed = (column: Column, name: string): Column =>
    names.includes(name) ? [...column].map(change) : column;
  return Frame.from(mapValues(frame.toColumns(), changed));
}

/** Another number in place of a number, of the same sign and a similar size. */
export function disturb(cell: Cell, random: Random): Cell {
  return typeof cell === "number" ? cell * (0.4 + 0.5 * random()) + Math.sign(cell || 1) * random() : cell;
}
