import * as v from "valibot";
import type { Call } from "../../engine/call.js";
import { Carried } from "../../engine/carried.js";
import type { Group, Schedule } from "../../engine/groups.js";
import { NO_INPUT, savedInput } from "../../engine/input-columns.js";
import {
  type Appendable,
  type Batch,
  type Blueprint,
  type Declaration,
  NO_FACTS,
  type Scope,
  type Writes,
} from "../../engine/step.js";
import { toPlainColumns } from "../../frame/plain.js";
import { readTable } from "../../frame/read.js";
import { Table } from "../../frame/table.js";
import { EMPTY } from "../../math/arrays.js";
import { invalidOption } from "../../options/parse.js";
import type { SharedOptions, StepOptions } from "../../options/settings.js";
import { privateTimeOptions } from "../../options/time-options.js";
import { checkpointState, loadState, type State, saveState } from "../../state/carried.js";
import type { GroupStates } from "../../state/state-store.js";
import { readSaved } from "../../state/validate.js";
import { BaseStep } from "../base-step.js";
import type { RowContext, RowDefinition, RowState, Unbound } from "./definition.js";

type Context = RowContext<StepOptions, unknown>;

export function rowBlueprint(definition: RowDefinition, options: StepOptions & SharedOptions): Blueprint {
  const unbound = (scope: Scope): Unbound<StepOptions> => ({
    options,
    scope,
    name: options.name ?? definition.name(options),
  });
  const requireTime = ({ settings }: Scope): void => {
    if (definition.needsTime && settings.time === undefined)
      throw invalidOption('the option "time" is required, on this step or on its pipeline.');
  };
  return {
    type: definition.type,
    options,
    steps: [],
    facts: {
      ...NO_FACTS,
      admitsTies: definition.admitsTies ?? false,
      marketDays: definition.marketDays?.(options),
      privateTimeOptions: privateTimeOptions(definition.options),
      measuresTime: definition.measuresTime?.(options) ?? false,
      carriesState: definition.state !== undefined,
      rows: definition.rows ?? "same",
      comparesGroups: definition.comparesGroups?.(options) ?? false,
      needsWholeTimes: definition.needsWholeTimes?.(options) ?? false,
      needsTables: true,
      returnsInput: definition.rows === "filters" || definition.rows === "inserts",
    },
    declare: (scope) => declareRows(definition, { ...unbound(scope), bound: undefined }),

    fit(batch, scope) {
      requireTime(scope);
      const context = unbound(scope);
      const step = new RowStep(definition, { ...context, bound: definition.bind(batch.table, context) });
      return { step, table: step.run(batch) };
    },

    load(saved, scope) {
      requireTime(scope);
      const savedStep = v.strictObject({
        bound: definition.boundSchema,
        input: v.optional(savedInput),
        appended: v.array(v.record(v.string(), v.array(v.unknown()))),
        shared: v.unknown(),
      });
      const { bound, appended, shared } = readSaved(savedStep, saved, "state");
      const step = new RowStep(definition, { ...unbound(scope), bound });
      for (const columns of appended) step.append(readTable(columns));
      loadState(step.shared, shared, "shared");
      return step;
    },

    with: (changed) => rowBlueprint(definition, { ...options, ...changed }),
  };
}

function declareRows(definition: RowDefinition, context: Context): Declaration {
  const reads = definition.inputs(context);
  const from = reads.map(({ name }) => name);
  const lineages = definition.lineages?.(context);
  const writes = definition.outputs(context).map(
    (name): Writes => ({
      names: [name],
      from,
      warmUp: 1,
      start: definition.start?.(name, context) ?? "afterWarmUp",
      leastLag: (output, input) => definition.leastLag?.(output, input, context) ?? 0,
      ownLabel: definition.ownLabel?.(name, context),
      ...lineages?.get(name),
    }),
  );
  return { reads, writes, drops: [], handsOn: [] };
}

/** Runs a definition that works on whole tables. */
class RowStep extends BaseStep {
  readonly carried: Carried;
  override readonly appendables: readonly Appendable[];
  shared: State;
  private readonly context: Context & { prepared: unknown };
  private readonly states: GroupStates<State>;
  private readonly appended: object[] = [];

  constructor(
    private readonly definition: RowDefinition,
    context: Context,
  ) {
    super();
    const { partition } = context.scope;
    this.context = { ...context, prepared: definition.prepare?.(context) };
    this.shared = this.createShared();
    // It holds several groups' states at once, so each needs its own.
    this.states = partition.store.addOpenState(() => definition.state?.(context) ?? {});
    this.carried = new Carried(partition, definition.outputs(context), [this.states]);
    this.appendables = definition.append ? [{ name: context.name, append: (rows) => this.append(rows) }] : [];
  }

  declare(): Declaration {
    return declareRows(this.definition, this.context);
  }

  run({ table, schedule, call }: Batch): Table {
    const { partition, shared, stateOf } = this.stateIn(call);
    const batch = {
      partition,
      shared,
      stateOf,
      table,
      schedule,
      times: schedule.times ?? EMPTY,
      isFlush: call.isFlush,
    };
    const result = this.definition.run(batch, this.context);
    if (result instanceof Table) return this.keepLatest(result, undefined, call);
    return this.keepLatest(table.extend(result), schedule, call);
  }

  override flush(earlier: Batch | undefined, call: Call): Table | undefined {
    const passed = earlier && this.run(earlier);
    const released = this.definition.flush?.(this.stateIn(call), this.context);
    if (!released) return passed;
    this.keepLatest(released, undefined, call);
    return passed ? passed.concat(released) : released;
  }

  override returned(available: readonly string[]): readonly string[] {
    return this.definition.rows ? available : this.carried.outputNames;
  }

  override reset(): void {
    this.shared = this.createShared();
  }

  save(): object {
    return {
      bound: this.context.bound,
      input: NO_INPUT,
      appended: this.appended,
      shared: saveState(this.shared),
    };
  }

  append(rows: Table): void {
    if (rows.length === 0) return;
    const columns = toPlainColumns(rows);
    this.definition.append?.(readTable(columns), this.context);
    this.appended.push(columns);
  }

  private createShared(): State {
    return this.definition.sharedState?.(this.context) ?? {};
  }

  private stateIn({ journal }: Call): RowState<State, State> {
    const { shared, states } = this;
    const { partition } = this.context.scope;
    journal?.record(checkpointState(shared));
    // A step may change groups that have no row in the batch.
    const stateOf = (group: Group): State => {
      if (journal) partition.cover([group], journal);
      return states.of(group);
    };
    return { partition, shared, stateOf };
  }

  /** Without a schedule the rows are new ones, whose groups are read from their own columns. */
  private keepLatest(result: Table, schedule: Schedule | undefined, { journal }: Call): Table {
    const { carried } = this;
    if (carried.outputNames.length === 0) return result;
    const columns = carried.outputNames.map((name) => result.raw(name));
    carried.keepLatest(schedule ?? carried.partition.locate(result, journal), columns);
    return result;
  }
}
