// How one row goes through the steps. Names are looked up once, when the plan is made; a row then moves by position.

import { locate } from "../errors.js";
import { EMPTY } from "../kernels/block.js";
import type { Journal } from "../state/journal.js";
import { NO_SLOT } from "../state/state-table.js";
import { Group, type Groups } from "./groups.js";
import { orderingInputs, type RawRow } from "./runner.js";

const NO_GROUP = new Group("", NO_SLOT);

/** A piece of the work on a row. */
export interface RowStep {
  run(group: Group, journal: Journal | undefined): void;
}

/** Counts the row in among a step's own groups, and then does the step's work for the row's group. */
export class GroupedRowSteps implements RowStep {
  private readonly cells: () => RawRow;

  constructor(
    plan: RowPlan,
    private readonly groups: Groups,
    private readonly label: string,
    private readonly steps: readonly RowStep[],
  ) {
    this.cells = plan.cellsOf(orderingInputs(groups.settings).map(({ name }) => name));
  }

  run(_outerGroup: Group, journal: Journal | undefined): void {
    const { steps } = this;
    try {
      const group = this.groups.admitRow(this.cells(), journal);
      for (let position = 0; position < steps.length; position++) steps[position].run(group, journal);
    } catch (error) {
      throw locate(error, { step: this.label });
    }
  }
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

  /** The outermost feature has groups of its own, so `steps` need none to start from. */
  run(cells: RawRow, steps: readonly RowStep[], journal: Journal | undefined): void {
    this.cells = cells;
    if (this.numbers.length < this.size) this.numbers = new Float64Array(this.size);
    this.numbers.fill(Number.NaN);
    for (let position = 0; position < steps.length; position++) steps[position].run(NO_GROUP, journal);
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
