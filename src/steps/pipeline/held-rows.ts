import * as v from "valibot";
import { Carried } from "../../engine/carried.js";
import type { Group, Schedule } from "../../engine/groups.js";
import { NO_INPUT, savedInput } from "../../engine/input-columns.js";
import type { KeyFilter } from "../../engine/partition.js";
import type { Batch, Declaration, Scope, Writes } from "../../engine/step.js";
import { type Cell, type Column, type RawColumn, toCell } from "../../frame/cells.js";
import type { Table } from "../../frame/table.js";
import { indices } from "../../math/random.js";
import { readSaved } from "../../state/validate.js";
import { BaseStep } from "../base-step.js";
import type { Selection } from "./selection.js";
import { PipelineStep } from "./step.js";

const savedHolder = v.strictObject({ input: v.optional(savedInput), inner: v.unknown() });

const NO_ROW = -1;

export function declareHeld(sources: readonly string[], suffix: string): Declaration {
  const writes = sources.map(
    (name): Writes => ({ names: [`${name}__${suffix}`], from: [name], warmUp: 1, start: "unknown" }),
  );
  return { reads: [], writes, drops: [], handsOn: [] };
}

/**
 * Runs a pipeline that merges or drops rows, and gives each input row the latest values that it had produced.
 * Those values are what it carries.
 */
export class HeldRowsStep extends BaseStep {
  readonly carried: Carried;

  private constructor(
    private readonly inner: PipelineStep,
    private readonly suffix: string,
    { partition }: Scope,
  ) {
    super();
    this.carried = new Carried(
      partition,
      this.declare().writes.flatMap(({ names }) => names),
    );
  }

  static fit(
    selection: Selection,
    suffix: string,
    batch: Batch,
    scope: Scope,
  ): { step: HeldRowsStep; table: Table } {
    const inner = PipelineStep.fit(
      selection,
      { ...batch, table: batch.table.asOrigin(), mayBeUsed: () => true },
      scope,
    );
    const step = new HeldRowsStep(inner.step, suffix, scope);
    return { step, table: step.hold(batch, inner.table) };
  }

  static load(selection: Selection, suffix: string, saved: unknown, scope: Scope): HeldRowsStep {
    const { inner } = readSaved(savedHolder, saved, "state");
    return new HeldRowsStep(PipelineStep.load(selection, inner, scope), suffix, scope);
  }

  declare(): Declaration {
    return declareHeld(this.inner.handsOn, this.suffix);
  }

  run(batch: Batch): Table {
    return this.hold(batch, this.inner.run({ ...batch, table: batch.table.asOrigin() }));
  }

  save(keys: KeyFilter): object {
    return { input: NO_INPUT, inner: this.inner.save(keys) };
  }

  /** A slow row counts from the input row that brought it out, and not from its own time. */
  private hold({ table, schedule, call }: Batch, slow: Table): Table {
    const { carried } = this;
    const { times } = schedule;
    const compare = (a: number, b: number): number => (times ? times[a] - times[b] : 0) || a - b;
    const located = carried.partition.locate(slow, call.journal);
    const slowSchedule = { ...located, order: located.order ?? indices(slow.length) };
    const slowRows = new Map(located.groups.map((group, code) => [group, rowsOf(slowSchedule, code)]));
    for (const rows of slowRows.values())
      rows.sort((a, b) => compare(slow.originOf(a), slow.originOf(b)) || a - b);

    const matches = matchRows(
      schedule,
      table.length,
      slowRows,
      (slowRow, row) => compare(slow.originOf(slowRow), row) <= 0,
    );
    const earlier = schedule.groups.map((group) => carried.latest(group));
    const sources = this.inner.handsOn.map((name) => slow.raw(name));
    const columns = sources.map((source, position) =>
      heldColumn(source, matches, (row) => earlier[schedule.codes?.[row] ?? 0][position]),
    );
    carried.keepLatest(slowSchedule, sources);
    return table.extend(new Map(carried.outputNames.map((name, position) => [name, columns[position]])));
  }
}

function rowsOf({ order, bounds }: Schedule & { order: Int32Array }, code: number): Int32Array {
  return order.subarray(bounds[code], bounds[code + 1]);
}

/** For each input row, the last of its group's slow rows that is out by then. */
function matchRows(
  { groups, bounds, order }: Schedule,
  length: number,
  slowRows: ReadonlyMap<Group, Int32Array>,
  isOutBy: (slowRow: number, row: number) => boolean,
): Int32Array {
  const matches = new Int32Array(length).fill(NO_ROW);
  for (const [code, group] of groups.entries()) {
    const own = slowRows.get(group);
    let known = 0;
    for (let at = bounds[code]; own && at < bounds[code + 1]; at++) {
      const row = order ? order[at] : at;
      while (known < own.length && isOutBy(own[known], row)) known++;
      if (known > 0) matches[row] = own[known - 1];
    }
  }
  return matches;
}

function heldColumn(source: RawColumn, matches: Int32Array, earlier: (row: number) => Cell): Column {
  if (!(source instanceof Float64Array))
    return Array.from(matches, (match, row) => toCell(match === NO_ROW ? earlier(row) : source[match]));
  const column = new Float64Array(matches.length);
  for (let row = 0; row < column.length; row++)
    column[row] = matches[row] === NO_ROW ? Number(earlier(row)) : source[matches[row]];
  return column;
}
