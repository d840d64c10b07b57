import { copyCell } from "../frame/cells.js";
import type { Row } from "../frame/frame.js";
import type { Journal } from "../state/journal.js";
import type { PassThrough } from "./pass-through.js";
import { RowPlan, type RowStep } from "./row-plan.js";
import { RowWriter } from "./row-writer.js";
import type { RawRow } from "./runner.js";

/** What is worked out once for rows with the same keys in the same order. */
interface Shape {
  readonly keys: readonly string[];
  readonly isText: readonly boolean[];
  /** The copies of the caller's cells, which each row overwrites. */
  readonly cells: Row;
  readonly writer: RowWriter;
}

/** `update` for a feature that hands the input on: takes the caller's row in, runs the steps, and writes the row that goes out. */
export class RowPath {
  private readonly plan = new RowPlan();
  private readonly steps: RowStep;
  private shape: Shape | undefined = undefined;

  /** @param chooseNames The columns that go out, given those that came in. It throws if they cannot be taken. */
  constructor(
    runner: { planRow(plan: RowPlan): RowStep },
    private readonly input: PassThrough,
    private readonly chooseNames: (given: string[]) => readonly string[],
  ) {
    this.steps = runner.planRow(this.plan);
  }

  run(row: RawRow, journal: Journal | undefined): Row {
    const { cells, writer } = this.takeIn(row);
    this.plan.row.begin(cells);
    this.steps.run(journal, undefined);
    return writer.write(cells);
  }

  private takeIn(row: RawRow): Shape {
    const keys = Object.keys(row);
    if (!this.shape || !isSameList(keys, this.shape.keys)) this.shape = this.shapeOf(keys);
    const { isText, cells } = this.shape;
    for (let position = 0; position < keys.length; position++)
      cells[keys[position]] = copyCell(row[keys[position]], isText[position]);
    return this.shape;
  }

  private shapeOf(keys: string[]): Shape {
    return {
      keys,
      isText: keys.map((key) => this.input.isText(key)),
      cells: Object.fromEntries(keys.map((key) => [key, null])),
      writer: new RowWriter(this.plan, this.chooseNames(keys)),
    };
  }
}

function isSameList(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((key, position) => key === b[position]);
}
