import * as v from "valibot";
import { locate, NopeekError, nameCollision } from "../errors.js";
import { NameSet } from "../frame/patterns.js";
import type { Table } from "../frame/table.js";
import { invalidOption } from "../options/parse.js";
import type { Settings } from "../options/settings.js";
import { firstRepeat } from "../records.js";
import type { Journal } from "../state/journal.js";
import { readSaved } from "../state/validate.js";
import { isBareDate } from "../time/instant.js";
import type { Call } from "./call.js";
import { type Declaring, outlineNested } from "./outline.js";
import type { KeyFilter, Partition } from "./partition.js";
import type { Placement } from "./placement.js";
import type { RowPlan } from "./row-plan.js";
import type {
  Batch,
  Blueprint,
  Declaration,
  IsUsed,
  LearnedValues,
  NestedStep,
  Outputs,
  Scope,
  Step,
} from "./step.js";

const savedWithRowsAfter = v.strictObject({ step: v.unknown(), groupsAfter: v.unknown() });
const savedStep = v.looseObject({ groups: v.optional(v.unknown()), carried: v.optional(v.unknown()) });

/**
 * A step in its place. It does for every kind of step what none should do for itself: it has the rows grouped and
 * ordered, guards the names, labels errors, and saves the groups with what they carry.
 */
export class Operator implements NestedStep, Declaring {
  readonly blueprint: Blueprint;
  readonly label: string;
  readonly settings: Settings;
  readonly partition: Partition;
  readonly steps: readonly Operator[];
  private readonly scope: Scope;
  private expectedReads: NameSet | undefined = undefined;
  private fitted: Step | undefined = undefined;

  constructor(readonly placement: Placement) {
    const { settings, partition, reserved, feedsAcrossGroups, warn } = placement;
    this.blueprint = placement.blueprint;
    this.label = placement.label;
    this.settings = settings;
    this.partition = partition;
    this.steps = placement.steps.map((step) => new Operator(step));
    const nestedOutputs = (): string[] => [...outlineNested(this).visible.keys()];
    this.scope = { settings, partition, reserved, feedsAcrossGroups, warn, steps: this.steps, nestedOutputs };
  }

  get step(): Step {
    if (this.fitted) return this.fitted;
    throw new NopeekError("NOT_FITTED", "the step is used before its fit has ended.");
  }

  get isFitted(): boolean {
    return this.fitted !== undefined;
  }

  get settingsAfter(): Settings | undefined {
    return this.placement.partitionAfter?.settings;
  }

  get dropped(): readonly string[] {
    return [...(this.fitted?.declare([]).drops ?? []), ...this.steps.flatMap(({ dropped }) => dropped)];
  }

  get read(): readonly string[] {
    return [...this.declare([]).reads.map(({ name }) => name), ...this.steps.flatMap(({ read }) => read)];
  }

  get written(): readonly string[] {
    return [
      ...this.declare([]).writes.flatMap(({ names }) => names),
      ...this.steps.flatMap(({ written }) => written),
    ];
  }

  declare(nested: readonly string[]): Declaration {
    return this.fitted?.declare(nested) ?? this.blueprint.declare(this.scope, nested);
  }

  learned(): LearnedValues[] {
    return this.fitted?.learned() ?? [];
  }

  /** Only the option `columns` settles what a step reads before it has seen the data. */
  mayRead(column: string): boolean {
    const { facts, options } = this.blueprint;
    if (facts.needsTables) return true;
    if (this.steps.length > 0) return this.steps.some((step) => step.mayRead(column));
    if ([options.columns ?? []].flat().length === 0) return true;
    this.expectedReads ??= new NameSet(this.declare([]).reads.map(({ name }) => name));
    return this.expectedReads.matches(column);
  }

  fit(table: Table, call: Call, mayBeUsed: IsUsed = () => true): Table {
    return this.labelled(() => {
      this.requireExpirable();
      const fit = this.blueprint.fit({ ...this.batchOf(table, call), mayBeUsed }, this.scope);
      this.install(fit.step);
      this.requireFreeNames(table);
      this.requireKeysAfter(fit.table);
      return this.countRowsAfter(fit.table, call);
    });
  }

  run(table: Table, call: Call): Table {
    return this.labelled(() => {
      this.requireFreeNames(table);
      return this.countRowsAfter(this.step.run(this.batchOf(table, call)), call);
    });
  }

  flush(table: Table | undefined, call: Call): Table | undefined {
    return this.labelled(() => {
      const result = this.step.flush(table && this.batchOf(table, call), call);
      return result && this.countRowsAfter(result, call);
    });
  }

  planRow(plan: RowPlan): void {
    plan.label = this.label;
    plan.admit(this.partition);
    this.step.planRow(plan);
    plan.keepLatest(this.step.carried);
  }

  invert(table: Table, journal: Journal): Outputs {
    return this.labelled(() => {
      // Within a pipeline, a column under an input's name is that input, and does not stand for an output.
      const own = this.declare([])
        .reads.map(({ name }) => name)
        .filter((name) => !this.settings.groupBy.includes(name));
      const inputs = this.step.invert(table.without(own), journal);
      if (inputs) return inputs;
      throw new NopeekError("INVALID_CALL", "this step's outputs cannot be turned back into its inputs.");
    });
  }

  save(keys: KeyFilter): object {
    const { partition, ownsPartition, partitionAfter } = this.placement;
    const { carried } = this.step;
    const step = {
      ...this.step.save(keys),
      groups: ownsPartition ? partition.save(partition.list(keys)) : undefined,
      carried: carried.isEmpty ? undefined : carried.save(partition.list(keys)),
    };
    return partitionAfter ? { step, groupsAfter: partitionAfter.save(partitionAfter.list(keys)) } : step;
  }

  load(saved: unknown): void {
    this.labelled(() => {
      const { partition, ownsPartition, partitionAfter } = this.placement;
      const outer = partitionAfter && readSaved(savedWithRowsAfter, saved, "steps");
      partitionAfter?.load(outer?.groupsAfter);
      const { groups, carried, ...own } = readSaved(savedStep, outer ? outer.step : saved, "state");
      if (ownsPartition) partition.load(groups);
      this.install(this.blueprint.load(own, this.scope));
      if (carried !== undefined || !this.step.carried.isEmpty)
        this.step.carried.load(partition.list(), carried);
    });
  }

  private batchOf(table: Table, call: Call): Batch {
    const schedule = call.schedule(this.partition, table);
    const { time, clock } = this.settings;
    if (time === undefined || clock === this.partition.settings.clock) return { table, call, schedule };
    // A step with a zone of its own shares its pipeline's order, but bare dates are other instants to it.
    const cells = table.raw(time);
    const times = schedule.times?.map((shared, row) =>
      isBareDate(cells[row]) ? clock.read(cells[row], time, row) : shared,
    );
    return { table, call, schedule: { ...schedule, times } };
  }

  private countRowsAfter(result: Table, call: Call): Table {
    const { partitionAfter } = this.placement;
    if (partitionAfter) call.schedule(partitionAfter, result);
    return result;
  }

  private install(step: Step): void {
    const repeated = firstRepeat(step.carried.outputNames) ?? this.findReusedName();
    if (repeated !== undefined) throw nameCollision(repeated);
    this.fitted = step;
  }

  /** A name stays taken after its column is dropped, since a live row keeps the cell until its end. */
  private findReusedName(): string | undefined {
    if (this.blueprint.facts.needsTables) return undefined;
    const taken = new Set<string>();
    for (const { outputs, dropped } of outlineNested(this).steps) {
      const reused = outputs.find(({ name }) => taken.has(name));
      if (reused) return reused.name;
      for (const name of [...dropped, ...outputs.map(({ name }) => name)]) taken.add(name);
    }
    return undefined;
  }

  /** Only where the input's columns go on beside the outputs can two have one name. */
  private requireFreeNames(table: Table): void {
    const { facts } = this.blueprint;
    if (facts.rows === "replaces" || (this.placement.isRoot && !facts.returnsInput)) return;
    const taken = this.step.carried.outputNames.find((name) => table.has(name));
    if (taken !== undefined) throw nameCollision(taken);
  }

  private requireExpirable(): void {
    const { facts } = this.blueprint;
    if (this.settings.expireAfter === undefined || (this.steps.length > 0 && !facts.holdsRows)) return;
    if (this.settings.time === undefined)
      throw invalidOption('"expireAfter" needs "time" as well, on this step or on its pipeline.');
    const keepsOthers = facts.comparesGroups && facts.carriesState && !facts.needsWholeTimes;
    if ((facts.rows === "same" || facts.rows === "inserts") && !facts.holdsRows && !keepsOthers) return;
    throw invalidOption(
      'it holds rows for later, which "expireAfter" would lose. Run it in a pipeline without that option.',
    );
  }

  /** Checked at the fit, since a first batch may be too short to bring any row out. */
  private requireKeysAfter(result: Table): void {
    const { time, groupBy = [] } = this.settingsAfter ?? {};
    const lost = [...groupBy, ...(time === undefined ? [] : [time])].find((name) => !result.has(name));
    if (lost === undefined || this.blueprint.facts.rows !== "replaces") return;
    throw invalidOption(
      `its rows lack "${lost}", by which its pipeline groups or orders them. Give it the pipeline's "groupBy" and "time", or put it in a pipeline of its own with "keepRows".`,
    );
  }

  private labelled<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw locate(error, { step: this.label });
    }
  }
}
