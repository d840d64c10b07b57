// How one row goes through the steps. Names are looked up once, when the plan is made; a row then moves by position.
import { toNumber } from "../frame/cells.js";
import { cellOf, type RawRow } from "../frame/raw-row.js";
import type { Journal } from "../state/journal.js";
import type { Carried } from "./carried.js";
import type { Partition } from "./partition.js";

/** The row that is being worked on. */
export interface LiveRow {
  /** The caller's cells. */
  cells: RawRow;
  journal: Journal | undefined;
  /** Every step's inputs and outputs, at the positions that it reserved. */
  readonly numbers: Float64Array;
}

export interface RowTask {
  run(): void;
}

interface PlannedTask {
  /** How errors name its step. */
  readonly label: string;
  /** Whether it reads the caller's cells. */
  readonly readsCells: boolean;
  create(row: LiveRow): RowTask;
}

/** The tasks of a live row, in order, and where each column stands among its numbers. Steps join it in their order. */
export class RowPlan {
  size = 0;
  /** That of the step which is joining. */
  label = "";
  readonly tasks: PlannedTask[] = [];
  /** The outputs that the next step can see. */
  readonly outputs = new Map<string, number>();
  /** Every name that a step has written, hidden since or not. */
  readonly writtenNames = new Set<string>();
  /** For each partition, pairs of a position among the numbers and one in a group's row of the store. */
  readonly latest = new Map<Partition, number[]>();
  /** The caller's columns that are read as numbers. */
  readonly inputs = new Map<string, number>();
  private readonly admitted = new Set<Partition>();

  /** @param ignored Columns whose cells all count as missing numbers. */
  constructor(private readonly ignored: ReadonlySet<string>) {}

  /** Returns the first of `count` new positions. They start as NaN. */
  reserve(count: number): number {
    this.size += count;
    return this.size - count;
  }

  add(create: (row: LiveRow) => RowTask, readsCells = false): void {
    this.tasks.push({ label: this.label, readsCells, create });
  }

  /** Has the row counted in, unless an earlier step of the partition has. */
  admit(partition: Partition): void {
    if (this.admitted.has(partition)) return;
    this.admitted.add(partition);
    const { time, groupBy } = partition.settings;
    const cellsOf = this.cellsOf(time === undefined ? groupBy : [time, ...groupBy]);
    this.add((row) => ({ run: () => partition.admitRow(cellsOf(row), row.journal) }), true);
  }

  /** The position of a column as a number. A cell of the caller's is parsed once for all steps. */
  numberOf(name: string): number {
    const known = this.outputs.get(name) ?? this.inputs.get(name);
    if (known !== undefined) return known;
    const position = this.ignored.has(name) ? this.reserve(1) : this.parse(name, toNumber);
    this.inputs.set(name, position);
    return position;
  }

  /** The position of the number that `read` makes of a column's cell. */
  parse(name: string, read: (cell: unknown, name: string) => number): number {
    const position = this.reserve(1);
    const cellsOf = this.cellsOf([name]);
    this.add((row) => new ParseTask(row, cellsOf, name, read, position), true);
    return position;
  }

  write(name: string, position: number): void {
    this.outputs.set(name, position);
    this.writtenNames.add(name);
  }

  /** Has a step's outputs kept as its latest, once the row is through. */
  keepLatest({ partition, outputNames, offset }: Carried): void {
    const pairs = this.latest.get(partition) ?? [];
    for (const [at, name] of outputNames.entries()) pairs.push(this.numberOf(name), offset + at);
    this.latest.set(partition, pairs);
  }

  /** Gives the caller's cells, together with those of the named columns that earlier steps write. */
  private cellsOf(names: readonly string[]): (row: LiveRow) => RawRow {
    const written = names.flatMap((name) => {
      const position = this.outputs.get(name);
      return position === undefined ? [] : [{ name, position }];
    });
    if (written.length === 0) return callerCells;
    return ({ cells, numbers }) => ({
      ...cells,
      ...Object.fromEntries(written.map(({ name, position }) => [name, numbers[position]])),
    });
  }
}

function callerCells({ cells }: LiveRow): RawRow {
  return cells;
}

class ParseTask implements RowTask {
  constructor(
    private readonly row: LiveRow,
    private readonly cellsOf: (row: LiveRow) => RawRow,
    private readonly name: string,
    private readonly read: (cell: unknown, name: string) => number,
    private readonly position: number,
  ) {}

  run(): void {
    const { row, name } = this;
    row.numbers[this.position] = this.read(cellOf(this.cellsOf(row), name), name);
  }
}
