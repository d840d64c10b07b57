import { locate, nameCollision } from "../errors.js";
import { type Cell, copyCell } from "../frame/cells.js";
import type { Row } from "../frame/frame.js";
import type { RawRow } from "../frame/raw-row.js";
import type { Journal } from "../state/journal.js";
import type { Carried } from "./carried.js";
import type { InputColumns } from "./input-columns.js";
import type { Operator } from "./operator.js";
import { type Outline, withSteps } from "./outline.js";
import type { Partition } from "./partition.js";
import { type LiveRow, RowPlan, type RowTask } from "./row-plan.js";
import { RowWriter } from "./row-writer.js";

/** A number passes in and out through `cell`, because V8 would box it as an argument or a result. */
export interface NumberPath {
  readonly cell: Float64Array;
  advance(): void;
}

/** What is worked out once for rows with the same keys in the same order. */
interface Shape {
  readonly keys: readonly string[];
  readonly isText: readonly boolean[];
  readonly writer: RowWriter;
}

const NO_KEYS: readonly string[] = [];

/** Runs single rows by a plan: takes the caller's cells in, runs the tasks, and writes the row that goes out. */
export class LivePath {
  readonly ignored: ReadonlySet<string>;
  private readonly plan: RowPlan;
  private readonly row: LiveRow;
  private readonly tasks: readonly RowTask[];
  private readonly isInfallible: boolean;
  private shape: Shape | undefined = undefined;

  constructor(
    private readonly root: Operator,
    private readonly outline: Outline,
    private readonly input: InputColumns,
    lastRows: Carried | undefined,
  ) {
    this.ignored = input.ignored;
    const plan = new RowPlan(input.ignored);
    root.planRow(plan);
    if (lastRows) plan.keepLatest(lastRows);
    for (const [partition, pairs] of plan.latest)
      if (pairs.length > 0) plan.add(({ numbers }) => new LatestTask(numbers, partition, pairs));
    this.plan = plan;
    this.row = { cells: {}, journal: undefined, numbers: new Float64Array(plan.size).fill(Number.NaN) };
    this.tasks = plan.tasks.map(({ create }) => create(this.row));
    // A step that orders rows its own way can refuse one half-way.
    this.isInfallible = withSteps(root).every(
      ({ step, partition }) => step.isInfallible && partition === root.partition,
    );
  }

  /** Such a row needs no checkpoint: whatever can still go wrong does so before anything changes. */
  cannotFail(row: RawRow): boolean {
    if (!this.isInfallible) return false;
    const { inputs } = this.outline;
    for (let position = 0; position < inputs.length; position++) {
      const { name, kind } = inputs[position];
      if (kind === "number" && typeof row[name] !== "number") return false;
      if (kind === "category" && typeof row[name] !== "string" && typeof row[name] !== "number") return false;
    }
    return true;
  }

  run(given: RawRow, journal: Journal | undefined): Row {
    if (!this.root.blueprint.facts.returnsInput) {
      this.shape ??= this.shapeOf(NO_KEYS);
      this.runTasks(given, journal);
      return this.shape.writer.write(NO_KEYS);
    }
    const keys = Object.keys(given);
    if (!this.shape || !isSameList(keys, this.shape.keys)) this.shape = this.shapeOf(keys);
    const { isText, writer } = this.shape;
    const values = Object.values(given);
    if (isReadAsGiven(values, isText)) {
      this.runTasks(given, journal);
      return writer.write(values);
    }
    // The steps read the cells as they go out.
    const cells = values.map((cell, position) => copyCell(cell, isText[position]));
    this.runTasks(Object.fromEntries(keys.map((key, position) => [key, cells[position]])), journal);
    return writer.write(cells);
  }

  /** The same tasks without the cells, once a row has passed, where one number goes in and one comes out. */
  numberPath(): NumberPath | undefined {
    const { inputs, outputs } = this.outline;
    const isOneToOne = inputs.length === 1 && inputs[0].kind === "number" && outputs.length === 1;
    if (!isOneToOne || !this.isInfallible || this.root.blueprint.facts.returnsInput) return undefined;
    const { plan, row } = this;
    const source = plan.inputs.get(inputs[0].name) ?? 0;
    const [compute, keepLatest] = this.tasks.filter((_, position) => !plan.tasks[position].readsCells);
    const cell = row.numbers.subarray(source, source + 1);
    return new NumberShortcut(
      cell,
      row.numbers,
      plan.numberOf(outputs[0].name),
      this.root.partition,
      compute,
      keepLatest,
    );
  }

  private runTasks(cells: RawRow, journal: Journal | undefined): void {
    const { row, tasks } = this;
    row.cells = cells;
    row.journal = journal;
    let position = 0;
    try {
      for (; position < tasks.length; position++) tasks[position].run();
    } catch (error) {
      throw locate(error, { step: this.plan.tasks[position].label });
    }
  }

  private shapeOf(keys: readonly string[]): Shape {
    const { plan, outline } = this;
    const taken = keys.find((name) => plan.writtenNames.has(name));
    if (taken !== undefined) throw nameCollision(taken);
    const dropped = new Set(outline.dropped);
    const written = outline.outputs.map(({ name }) => name).filter((name) => plan.outputs.has(name));
    const names = this.root.step.returned([...keys.filter((name) => !dropped.has(name)), ...written]);
    return {
      keys,
      isText: keys.map((key) => this.input.isText(key)),
      writer: new RowWriter(this.row.numbers, plan.outputs, names, keys),
    };
  }
}

class NumberShortcut implements NumberPath {
  constructor(
    readonly cell: Float64Array,
    private readonly numbers: Float64Array,
    private readonly output: number,
    private readonly partition: Partition,
    private readonly compute: RowTask,
    private readonly keepLatest: RowTask,
  ) {}

  advance(): void {
    this.compute.run();
    this.keepLatest.run();
    this.partition.current.rows++;
    this.cell[0] = this.numbers[this.output];
  }
}

class LatestTask implements RowTask {
  private readonly pairs: Int32Array;

  constructor(
    private readonly numbers: Float64Array,
    private readonly partition: Partition,
    pairs: readonly number[],
  ) {
    this.pairs = Int32Array.from(pairs);
  }

  run(): void {
    const { numbers, pairs, partition } = this;
    const { rows } = partition.store;
    rows.open(partition.current.slot);
    const { page, base } = rows;
    for (let at = 0; at < pairs.length; at += 2) page[base + pairs[at + 1]] = numbers[pairs[at]];
  }
}

function isSameList(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let position = 0; position < a.length; position++) if (a[position] !== b[position]) return false;
  return true;
}

/** Whether `copyCell` would leave every value as it is, as it nearly always does. */
function isReadAsGiven(values: unknown[], isText: readonly boolean[]): values is Cell[] {
  for (let position = 0; position < values.length; position++) {
    const value = values[position];
    const isPlain = typeof value === "string" || (typeof value === "number" && !isText[position]);
    if (!isPlain && !Object.is(copyCell(value, isText[position]), value)) return false;
  }
  return true;
}
