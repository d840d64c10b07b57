// A feature's rows, cut into jobs by group, and their results put together as a local run would have left them.
import { Groups } from "../../src/feature/groups.js";
import type { Machine } from "../../src/feature/machine.js";
import type { Blueprint, Runner } from "../../src/feature/runner.js";
import { rootScope } from "../../src/feature/scope.js";
import { adoptShare, saveShare } from "../../src/feature/shares.js";
import type { Cell } from "../../src/frame/cells.js";
import type { Frame } from "../../src/frame/frame.js";
import { partition } from "../../src/frame/labels.js";
import type { Table } from "../../src/frame/table.js";
import type { Journal } from "../../src/state/journal.js";
import { pickCells, type SentColumn, scatter } from "./columns.js";
import { cellsPerJob, coordinate, cutByWeight, type RunOptions, type Task } from "./coordinate.js";
import type { Executor, TransformResult } from "./job.js";
import { packOptions } from "./user-code.js";

/** Whole groups, and their rows in the input's order. */
interface Share {
  readonly keys: readonly string[];
  readonly rows: Int32Array;
}

/** Lends an executor for as long as some work lasts. */
export type WithExecutor = <Result>(work: (executor: Executor) => Promise<Result>) => Promise<Result>;

/** `runner` is the machine's own, or a new one for a first fit. The table has at least one row. */
export function runByGroup(
  withExecutor: WithExecutor,
  machine: Machine,
  runner: Runner,
  table: Table,
  run: RunOptions,
): Promise<Frame> {
  const split = new SplitRun(machine.blueprint, runner, table);
  return machine.delegate(runner, async () => {
    await withExecutor((executor) => coordinate(executor, split.tasks(executor), table.length, run));
    run.signal?.throwIfAborted();
    return (journal) => split.merge(journal);
  });
}

class SplitRun {
  /** In the order of the shares, whenever they came back. */
  private readonly advanced: { keys: readonly string[]; copy: Runner }[] = [];
  private readonly outputs = new Map<string, Float64Array | Cell[]>();
  private handedOn: ReadonlySet<string> = new Set();

  constructor(
    private readonly blueprint: Blueprint,
    private readonly runner: Runner,
    private readonly table: Table,
  ) {}

  *tasks(executor: Executor): Generator<Task<"transform">> {
    const { blueprint, runner, table } = this;
    const { type } = blueprint;
    const { groupBy } = runner.groups.settings;
    const classes = classesOf(blueprint);
    const options = packOptions(blueprint.options);
    const { inputs, outputs } = runner.outline(() => 1);
    const read = new Set(inputs.map(({ name }) => name));
    const width = Math.max(1, read.size + outputs.length);
    const shares = shareOut(table, runner.groups, cellsPerJob(width * table.length, executor) / width);
    for (const [number, { keys, rows }] of shares.entries()) {
      const columnOf = (name: string): SentColumn =>
        read.has(name) ? pickCells(table.raw(name), rows, groupBy.includes(name)) : [];
      const columns = new Map(table.names.map((name) => [name, columnOf(name)]));
      const state = saveShare(runner, keys);
      yield {
        job: { kind: "transform", type, classes, options, state, length: rows.length, columns },
        size: rows.length,
        rows,
        accept: (result) => {
          this.advanced[number] = { keys, copy: blueprint.load(result.state, rootScope(blueprint)) };
          this.place(result, rows);
        },
      };
    }
  }

  /** Advances the runner, and returns the table that its own `run` would have. */
  merge(journal: Journal): Table {
    const { runner, table, outputs, handedOn } = this;
    for (const { keys, copy } of this.advanced) adoptShare(runner, copy, keys, journal);
    return table.without(table.names.filter((name) => !handedOn.has(name))).extend(outputs);
  }

  private place({ columns }: TransformResult, rows: Int32Array): void {
    const { outputs, table } = this;
    this.handedOn = new Set([...columns.keys()].filter((name) => columns.get(name) === null));
    for (const [name, part] of columns) {
      if (part === null) continue;
      const whole =
        outputs.get(name) ??
        (part instanceof Float64Array ? new Float64Array(table.length) : new Array<Cell>(table.length));
      outputs.set(name, whole);
      scatter(part, rows, whole);
    }
  }
}

function classesOf({ type, steps }: Blueprint): string[] {
  return steps.length > 0 ? steps.flatMap(classesOf) : [type];
}

/** Groups stay in their order of first appearance, which is the order in which new ones enter the state. */
function shareOut(table: Table, { settings }: Groups, rowsPerShare: number): Share[] {
  const schedule = new Groups({ ...settings, time: undefined }).admit(table, undefined);
  const { groups, codes = new Int32Array(table.length) } = schedule;
  const ends = cutByWeight(
    groups.map(({ rows }) => rows),
    rowsPerShare,
  );
  const shareOfGroup = new Int32Array(groups.length);
  for (const [number, end] of ends.entries()) shareOfGroup.fill(number, ends[number - 1] ?? 0, end);
  const shareOfRow = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) shareOfRow[row] = shareOfGroup[codes[row]];
  const { order, bounds } = partition(shareOfRow, ends.length);
  return ends.map((end, number) => ({
    keys: groups.slice(ends[number - 1] ?? 0, end).map(({ key }) => key),
    rows: order.subarray(bounds[number], bounds[number + 1]),
  }));
}
