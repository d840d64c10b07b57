// A feature's rows, cut into jobs by group, and their results put together as a local run would have left them.
// Without groups and carried state, any rows can make a job.
import { arrange, type Ordering, timeOrder } from "../../src/engine/arrangement.js";
import type { Dataflow } from "../../src/engine/dataflow.js";
import type { Executor } from "../../src/engine/executor.js";
import type { Blueprint } from "../../src/engine/step.js";
import type { Cell } from "../../src/frame/cells.js";
import type { Frame } from "../../src/frame/frame.js";
import { bucketRows } from "../../src/frame/labels.js";
import type { Table } from "../../src/frame/table.js";
import type { Journal } from "../../src/state/journal.js";
import { pickCells, type SentColumn, scatter } from "./columns.js";
import { cellsPerJob, coordinate, cutByWeight, type RunOptions, type Task } from "./coordinate.js";
import type { JobRunner, TransformResult } from "./job.js";
import { packOptions } from "./user-code.js";

/** From this many columns on, setting a job up costs as much as hundreds of its rows. */
const WIDE = 1000;
const ROWS_OF_WIDE_JOB = 512;

/** Whole groups with their rows in the input's order, or some rows of the only group in time order. */
interface Shard {
  readonly keys: readonly string[];
  readonly rows: Int32Array;
}

/** Lends a job runner for as long as some work lasts. */
export type WithJobRunner = <Result>(work: (jobRunner: JobRunner) => Promise<Result>) => Promise<Result>;

/** `dataflow` is the executor's own, or a new one for a first fit. The table has at least one row. */
export function runByGroup(
  withJobRunner: WithJobRunner,
  executor: Executor,
  dataflow: Dataflow,
  table: Table,
  run: RunOptions,
): Promise<Frame> {
  const split = new SplitRun(executor.blueprint, dataflow, table);
  return executor.delegate(dataflow, async () => {
    await withJobRunner((jobRunner) => coordinate(jobRunner, split.tasks(jobRunner), table.length, run));
    run.signal?.throwIfAborted();
    return (journal) => split.merge(journal);
  });
}

class SplitRun {
  /** In the order of the shards, whenever they came back. */
  private readonly advanced: unknown[] = [];
  private readonly outputs = new Map<string, Float64Array | Cell[]>();
  private handedOn: ReadonlySet<string> = new Set();
  private readonly splitsRows: boolean;

  constructor(
    private readonly blueprint: Blueprint,
    private readonly dataflow: Dataflow,
    private readonly table: Table,
  ) {
    const { carriesState, needsTables } = blueprint.facts;
    const isOneSeries = dataflow.partitions.length === 1 && dataflow.root.settings.groupBy.length === 0;
    this.splitsRows = isOneSeries && !carriesState && !needsTables;
  }

  *tasks(jobRunner: JobRunner): Generator<Task<"transform">> {
    const { blueprint, dataflow, table } = this;
    const { type } = blueprint;
    const { groupBy } = dataflow.root.settings;
    const classes = classesOf(blueprint);
    const options = packOptions(blueprint.options);
    const { inputs, outputs } = dataflow.outline;
    const read = new Set(inputs.map(({ name }) => name));
    const width = Math.max(1, read.size + outputs.length);
    const fewestRows = width < WIDE ? 1 : Math.min(ROWS_OF_WIDE_JOB, table.length / jobRunner.width);
    const rowsPerShard = Math.max(fewestRows, cellsPerJob(width * table.length, jobRunner) / width);
    const shards = (this.splitsRows ? cutRows : cutGroups)(table, dataflow.root.settings, rowsPerShard);
    const commonState = this.splitsRows ? dataflow.save() : undefined;
    for (const [number, { keys, rows }] of shards.entries()) {
      const columnOf = (name: string): SentColumn =>
        read.has(name) ? pickCells(table.raw(name), rows, groupBy.includes(name)) : [];
      const columns = new Map(table.names.map((name) => [name, columnOf(name)]));
      const state = commonState ?? dataflow.save(keys);
      yield {
        job: { kind: "transform", type, classes, options, state, length: rows.length, columns },
        size: rows.length,
        rows,
        accept: (result) => {
          if (!this.splitsRows) this.advanced[number] = result.groups;
          else if (number === shards.length - 1) this.advanced[0] = result.groups;
          this.place(result, rows);
        },
      };
    }
  }

  /** Advances the dataflow, and returns the table that its own `run` would have. */
  merge(journal: Journal): Table {
    const { dataflow, table, outputs, handedOn } = this;
    if (this.splitsRows) this.advanceSeries(journal);
    else for (const groups of this.advanced) dataflow.keyedState.load(groups, journal);
    return table.without(table.names.filter((name) => !handedOn.has(name))).extend(outputs);
  }

  /** The last job has the latest outputs, but no job has counted all rows or checked their times against each other. */
  private advanceSeries(journal: Journal): void {
    const { dataflow, table } = this;
    const [partition] = dataflow.partitions;
    const [{ rows }] = partition.admit(table, journal, false).groups;
    dataflow.keyedState.load(this.advanced[0], journal);
    for (const group of partition.list()) group.rows = rows;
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

function cutRows(table: Table, ordering: Ordering, rowsPerShard: number): Shard[] {
  const arrangement = arrange(table, ordering);
  const order = timeOrder(arrangement, table.length);
  const size = Math.ceil(rowsPerShard);
  return Array.from({ length: Math.ceil(order.length / size) }, (_, number) => ({
    keys: arrangement.keys,
    rows: order.subarray(number * size, (number + 1) * size),
  }));
}

/** Groups stay in their order of first appearance, which is the order in which new ones enter the state. */
function cutGroups(table: Table, { groupBy }: Ordering, rowsPerShard: number): Shard[] {
  const {
    keys,
    bounds: groupBounds,
    codes = new Int32Array(table.length),
  } = arrange(table, { groupBy, time: undefined });
  const ends = cutByWeight(
    keys.map((_, code) => groupBounds[code + 1] - groupBounds[code]),
    rowsPerShard,
  );
  const shardOfGroup = new Int32Array(keys.length);
  for (const [number, end] of ends.entries()) shardOfGroup.fill(number, ends[number - 1] ?? 0, end);
  const shardOfRow = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) shardOfRow[row] = shardOfGroup[codes[row]];
  const { order, bounds } = bucketRows(shardOfRow, ends.length);
  return ends.map((end, number) => ({
    keys: keys.slice(ends[number - 1] ?? 0, end),
    rows: order.subarray(bounds[number], bounds[number + 1]),
  }));
}
