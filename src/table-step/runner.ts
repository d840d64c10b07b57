import { locate } from "../errors.js";
import { type Group, type Groups, type Schedule, scheduleByGroup } from "../feature/groups.js";
import { Lane } from "../feature/lane.js";
import { Lanes } from "../feature/lanes.js";
import type { PassThrough } from "../feature/pass-through.js";
import type { Appender, Outline, Outputs, Runner, WarmUpOf } from "../feature/runner.js";
import { Place } from "../feature/scope.js";
import { toPlainColumns } from "../frame/plain.js";
import { readTable } from "../frame/read.js";
import { Table } from "../frame/table.js";
import { EMPTY } from "../kernels/block.js";
import { checkpointState, loadState, type State, saveState } from "../state/carried.js";
import type { Journal } from "../state/journal.js";
import { nameCollision } from "../step/binding.js";
import type { StepOptions } from "../step/definition.js";
import type { TableBlueprint } from "./blueprint.js";
import type { Carrier, TableContext, TableDefinition } from "./definition.js";

interface SavedParts {
  readonly appended: readonly object[];
  readonly groups?: unknown;
  readonly shared?: unknown;
  readonly carried?: unknown;
}

export class TableRunner implements Runner {
  readonly groups: Groups;
  readonly allGroups: readonly Groups[];
  readonly appenders: readonly Appender[];
  private readonly definition: TableDefinition;
  private readonly context: TableContext<StepOptions, unknown> & { prepared: unknown };
  private readonly place: Place;
  private readonly lanes: Lanes<State>;
  private readonly outputNames: readonly string[];
  private readonly appended: object[] = [];

  constructor(
    private readonly blueprint: TableBlueprint,
    context: TableContext<StepOptions, unknown>,
    private readonly input: PassThrough,
  ) {
    const { definition } = blueprint;
    this.definition = definition;
    this.context = { ...context, prepared: definition.prepare?.(context) };
    this.place = new Place(context.scope);
    this.groups = this.place.groups;
    this.allGroups = [this.groups];
    this.outputNames = definition.outputs(context);
    // A table step holds several groups' states at once, so each needs its own.
    const lane = new Lane<State>(this.outputNames.length, () => definition.state?.(context) ?? {}, false);
    this.lanes = new Lanes(this.groups, this.outputNames, [lane]);
    this.appenders = definition.append ? [{ name: context.name, append: (rows) => this.append(rows) }] : [];
  }

  run(given: Table, journal: Journal | undefined, outerSchedule?: Schedule): Table {
    const { scope } = this.context;
    try {
      const table = this.input.named(given);
      const schedule = this.place.schedule(table, journal, outerSchedule);
      const batch = { ...this.carrier(journal), table, schedule, times: schedule.times ?? EMPTY };
      const result = this.definition.run(batch, this.context);
      if (result instanceof Table) return this.noteLatest(result, undefined, journal);
      const taken = scope.outerGroups && this.outputNames.find((name) => table.has(name));
      if (taken !== undefined) throw nameCollision(taken);
      return this.noteLatest(table.extend(result), schedule, journal);
    } catch (error) {
      throw locate(error, { step: scope.label });
    }
  }

  flush(journal: Journal): Table | undefined {
    const result = this.definition.flush?.(this.carrier(journal), this.context);
    return result && this.noteLatest(result, undefined, journal);
  }

  present(result: Table): Outputs {
    return this.input.present(result, this.definition.rows ? result.names : this.outputNames);
  }

  latest(find: (groups: Groups) => Group | undefined): [string, number][] {
    return this.lanes.latest(find(this.groups));
  }

  outline(warmUpOf: WarmUpOf): Outline {
    return this.blueprint.outlineWith(this.context, warmUpOf);
  }

  save(): unknown {
    return {
      bound: this.context.bound,
      input: this.input.save(),
      appended: this.appended,
      groups: this.place.save(),
      shared: saveState(this.sharedState()),
      carried: this.lanes.save(),
    };
  }

  load({ appended, groups, shared, carried }: SavedParts): void {
    for (const columns of appended) this.append(readTable(columns));
    this.place.load(groups);
    loadState(this.sharedState(), shared, "shared");
    this.lanes.load(carried);
  }

  private append(rows: Table): void {
    if (rows.length === 0) return;
    const columns = toPlainColumns(rows);
    this.definition.append?.(readTable(columns), this.context);
    this.appended.push(columns);
  }

  private sharedState(): State {
    const { sharedStates } = this.groups;
    const state = sharedStates.get(this) ?? this.definition.sharedState?.(this.context) ?? {};
    sharedStates.set(this, state);
    return state;
  }

  private carrier(journal: Journal | undefined): Carrier<State, State> {
    const shared = this.sharedState();
    journal?.record(checkpointState(shared));
    const states = new Map<Group, State>();
    const stateOf = (group: Group): State => {
      const state = states.get(group) ?? this.lanes.all[0].enter(group, journal);
      states.set(group, state);
      return state;
    };
    return { groups: this.groups, shared, stateOf };
  }

  /** Without a schedule the rows are new ones, whose groups are read from their own columns. */
  private noteLatest(result: Table, schedule: Schedule | undefined, journal: Journal | undefined): Table {
    if (this.outputNames.length === 0) return result;
    const columns = this.outputNames.map((name) => {
      const column = result.made(name);
      return column instanceof Float64Array ? column : EMPTY;
    });
    this.lanes.noteLatest(schedule ?? scheduleByGroup(result, this.groups), columns, journal);
    return result;
  }
}
