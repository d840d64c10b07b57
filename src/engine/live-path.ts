import { locate, nameCollision } from "../errors.js";
import { type Cell, copyCell } from "../frame/cells.js";
import type { Row } from "../frame/frame.js";
import type { RawRow } from "../frame/raw-row.js";
import type { Journal } from "../state/journal.js";
import type { Carried } from "./carried.js";
import type { InputColumns } from "./input-columns.js";
import type { NumberArray } from "./into.js";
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
  private readonly outputPositions: readonly number[];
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
    this.outputPositions = outline.outputs.flatMap(({ name }) => plan.outputs.get(name) ?? []);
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
    const shape = this.shapeFor(given);
    return shape.writer.write(this.advance(given, shape, journal));
  }

  /** `run` without the object. It declines, and does nothing, where an output is not among the plan's numbers. */
  runInto(given: RawRow, into: NumberArray): boolean {
    const { outputPositions, row } = this;
    if (outputPositions.length !== into.length) return false;
    this.advance(given, this.shapeFor(given), undefined);
    for (let at = 0; at < outputPositions.length; at++) into[at] = row.numbers[outputPositions[at]];
    return true;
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

  private shapeFor(given: RawRow): Shape {
    const keys = this.root.blueprint.facts.returnsInput ? Object.keys(given) : NO_KEYS;
    if (!this.shape || !isSameList(keys, this.shape.keys)) this.shape = this.shapeOf(keys);
    return this.shape;
  }

  /** Returns the caller's cells as they go out, which is how the steps read them. */
  private advance(given: RawRow, { keys, isText }: Shape, journal: Journal | undefined): readonly Cell[] {
    const values = keys === NO_KEYS ? NO_KEYS : Object.values(given);
    if (isReadAsGiven(values, isText)) {
      this.runTasks(given, journal);
      return values;
    }
    const cells = values.map((cell, position) => copyCell(cell, isText[position]));
    this.runTasks(Object.fromEntries(keys.map((key, position) => [key, cells[position]])), journal);
    return cells;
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
function isReadAsGiven(values: readonly unknown[], isText: readonly boolean[]): values is readonly Cell[] {
  for (let position = 0; position < values.length; position++) {
    const value = values[position];
    const isPlain = typeof value === "string" || (typeof value === "number" && !isText[position]);
    if (!isPlain && !Object.is(copyCell(value, isText[position]), value)) return false;
  }
  return true;
}
