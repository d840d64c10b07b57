import * as v from "valibot";
import { type Group, type Groups, type Schedule, scheduleByGroup } from "../feature/groups.js";
import { Lane } from "../feature/lane.js";
import { Lanes } from "../feature/lanes.js";
import { PassThrough } from "../feature/pass-through.js";
import type {
  Appender,
  Blueprint,
  Fit,
  Outline,
  Outputs,
  Runner,
  Scope,
  WarmUpOf,
} from "../feature/runner.js";
import { Place } from "../feature/scope.js";
import type { Table } from "../frame/table.js";
import type { State } from "../state/carried.js";
import type { Journal } from "../state/journal.js";
import { readSaved } from "../state/validate.js";
import { nameCollision } from "../step/binding.js";

const DEFAULT_NAME = "held";

const savedHolder = v.strictObject({
  input: v.unknown(),
  groups: v.optional(v.unknown()),
  inner: v.unknown(),
  carried: v.unknown(),
});

/** The outline of a pipeline with `keepRows`, from that of the same steps without. */
export function outlineHeld(outer: Blueprint, inner: Outline): Outline {
  const ending = outer.options.name ?? DEFAULT_NAME;
  const outputs = inner.outputs.map(({ name, warmUp }) => ({ name: `${name}__${ending}`, warmUp }));
  return { ...inner, blueprint: outer, outputs, dropped: [], replacesTable: false };
}

/** Runs a pipeline that merges or drops rows, and gives each input row the latest values that it had produced. */
export class HeldRowsRunner implements Runner {
  readonly groups: Groups;
  readonly allGroups: readonly Groups[];
  readonly appenders: readonly Appender[];
  private readonly sources: readonly string[];
  private readonly outputNames: readonly string[];
  private readonly lanes: Lanes<State>;

  private constructor(
    private readonly blueprint: Blueprint,
    private readonly place: Place,
    private readonly inner: Runner,
    private readonly input: PassThrough,
  ) {
    this.groups = place.groups;
    this.allGroups = [...new Set([this.groups, ...inner.allGroups])];
    this.appenders = inner.appenders ?? [];
    this.sources = inner.outline(() => 1).outputs.map(({ name }) => name);
    this.outputNames = this.outline(() => 1).outputs.map(({ name }) => name);
    const lane = new Lane<State>(this.outputNames.length, () => ({}), true);
    this.lanes = new Lanes(this.groups, this.outputNames, [lane], []);
  }

  static fit(outer: Blueprint, inner: Blueprint, table: Table, scope: Scope, outerSchedule?: Schedule): Fit {
    const place = new Place(scope);
    const schedule = place.schedule(table, undefined, outerSchedule);
    const fit = inner.fit(table.asOrigin(), { ...scope, outerGroups: place.groups }, schedule);
    const runner = new HeldRowsRunner(
      outer,
      place,
      fit.runner,
      scope.outerGroups ? new PassThrough() : PassThrough.of(table),
    );
    return { runner, table: runner.hold(table, schedule, fit.table, undefined) };
  }

  static load(outer: Blueprint, inner: Blueprint, saved: unknown, scope: Scope): Runner {
    const parts = readSaved(savedHolder, saved, "state");
    const place = new Place(scope);
    place.load(parts.groups);
    const innerRunner = inner.load(parts.inner, { ...scope, outerGroups: place.groups });
    const runner = new HeldRowsRunner(outer, place, innerRunner, PassThrough.load(parts.input));
    runner.lanes.load(parts.carried);
    return runner;
  }

  run(given: Table, journal: Journal, outerSchedule?: Schedule): Table {
    const table = this.input.named(given);
    const schedule = this.place.schedule(table, journal, outerSchedule);
    return this.hold(table, schedule, this.inner.run(table.asOrigin(), journal, schedule), journal);
  }

  present(result: Table): Outputs {
    return this.input.present(result, result.names);
  }

  latest(find: (groups: Groups) => Group | undefined): [string, number][] {
    return this.lanes.latest(find(this.groups));
  }

  outline(warmUpOf: WarmUpOf): Outline {
    return outlineHeld(this.blueprint, this.inner.outline(warmUpOf));
  }

  save(): unknown {
    return {
      input: this.input.save(),
      groups: this.place.save(),
      inner: this.inner.save(),
      carried: this.lanes.save(),
    };
  }

  /** A slow row counts from the input row that brought it out, and not from its own time. */
  private hold(table: Table, schedule: Schedule, slow: Table, journal: Journal | undefined): Table {
    const taken = this.outputNames.find((name) => table.has(name));
    if (taken !== undefined) throw nameCollision(taken);
    const { groups, bounds, order, times } = schedule;
    const compare = (a: number, b: number): number => (times ? times[a] - times[b] : 0) || a - b;
    const values = this.sources.map((name) => slow.numbers(name));
    const columns = values.map(() => new Float64Array(table.length));

    const slowSchedule = scheduleByGroup(
      slow,
      this.groups,
      (a, b) => compare(slow.originOf(a), slow.originOf(b)) || a - b,
    );
    const slowCodes = new Map(slowSchedule.groups.map((group, code) => [group, code]));
    for (const [code, group] of groups.entries()) {
      const slowRows = rowsOf(slowSchedule, slowCodes.get(group));
      const latest = this.lanes.latestValues(group);
      let known = 0;
      for (let at = bounds[code]; at < bounds[code + 1]; at++) {
        const row = order ? order[at] : at;
        while (known < slowRows.length && compare(slow.originOf(slowRows[known]), row) <= 0) known++;
        for (let position = 0; position < columns.length; position++) {
          columns[position][row] = known > 0 ? values[position][slowRows[known - 1]] : latest[position];
        }
      }
    }
    this.lanes.noteLatest(slowSchedule, values, journal);
    return table.extend(new Map(this.outputNames.map((name, position) => [name, columns[position]])));
  }
}

function rowsOf({ order, bounds }: Schedule & { order: Int32Array }, code: number | undefined): Int32Array {
  return code === undefined ? new Int32Array(0) : order.subarray(bounds[code], bounds[code + 1]);
}
