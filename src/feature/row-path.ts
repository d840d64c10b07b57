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
  readonly writer: RowWriter;
}

/** `update` for a feature that hands the input on: takes the caller's row in, runs the steps, and writes the row that goes out. */
export class RowPath {
  private readonly plan = new RowPlan();
  private readonly steps: readonly RowStep[];
  private shape: Shape | undefined = undefined;

  /** @param chooseNames The columns that go out, given those that came in. It throws if they cannot be taken. */
  constructor(
    runner: { planRow(plan: RowPlan): readonly RowStep[] },
    private readonly input: PassThrough,
    private readonly chooseNames: (given: string[]) => readonly string[],
  ) {
    this.steps = runner.planRow(this.plan);
  }

  run(row: RawRow, journal: Journal | undefined): Row {
    const keys = Object.keys(row);
    if (!this.shape || !isSameList(keys, this.shape.keys)) this.shape = this.shapeOf(keys);
    const { isText, writer } = this.shape;
    const given = Object.values(row);
    const cells = given.map((cell, position) => copyCell(cell, isText[position]));
    // The steps read the cells as they go out, which is nearly always as they came.
    const read = isSameList(cells, given)
      ? row
      : Object.fromEntries(keys.map((key, position) => [key, cells[position]]));
    this.plan.row.run(read, this.steps, journal);
    return writer.write(cells);
  }

  private shapeOf(keys: string[]): Shape {
    return {
      keys,
      isText: keys.map((key) => this.input.isText(key)),
      writer: new RowWriter(this.plan, this.chooseNames(keys), keys),
    };
  }
}

function isSameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, position) => Object.is(item, b[position]));
}
