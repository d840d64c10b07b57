// How one row goes through the steps. Names are looked up once, when the plan is made; a row then moves by position.
import { EMPTY } from "../kernels/block.js";
import type { Journal } from "../state/journal.js";
import type { Group } from "./groups.js";
import type { RawRow } from "./runner.js";

/** One step's share of the work on a row. */
export interface RowStep {
  run(journal: Journal | undefined, outerGroup: Group | undefined): void;
}

/** The row that is being worked on. */
export class LiveRow {
  /** The caller's cells. */
  cells: RawRow = {};
  /** Every step's inputs and outputs, at the places that it reserved. */
  numbers: Float64Array = EMPTY;
  private size = 0;

  /** Returns the first of `count` new places. All are reserved before the first row. */
  reserve(count: number): number {
    this.size += count;
    return this.size - count;
  }

  begin(cells: RawRow): void {
    this.cells = cells;
    if (this.numbers.length < this.size) this.numbers = new Float64Array(this.size);
    this.numbers.fill(Number.NaN);
  }
}

/** The places of the columns that a step can see. Steps join it in their order. */
export class RowPlan {
  constructor(
    readonly row = new LiveRow(),
    /** The earlier steps' outputs. */
    readonly written = new Map<string, number>(),
    /** The caller's columns that an earlier step has read as numbers. */
    readonly parsed = new Map<string, number>(),
  ) {}

  /** For a pipeline within, whose outputs stay its own until it hands them on. */
  nested(): RowPlan {
    return new RowPlan(this.row, new Map(this.written), this.parsed);
  }

  /** Returns a function that gives these columns as cells, for a reader that needs more than a number. */
  cellsOf(names: readonly string[]): () => RawRow {
    const { row } = this;
    const outputs = [...new Set(names)].flatMap((name) => {
      const place = this.written.get(name);
      return place === undefined ? [] : [{ name, place }];
    });
    if (outputs.length === 0) return () => row.cells;
    return () => ({
      ...row.cells,
      ...Object.fromEntries(outputs.map(({ name, place }) => [name, row.numbers[place]])),
    });
  }
}
