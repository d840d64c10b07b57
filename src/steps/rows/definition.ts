import type * as v from "valibot";
import type { Group, Schedule } from "../../engine/groups.js";
import type { Partition } from "../../engine/partition.js";
import type { Input, Lag, Lineage, Outputs, Scope, Writes } from "../../engine/step.js";
import type { LabelMark } from "../../frame/marks.js";
import type { Table } from "../../frame/table.js";
import type { OptionSchemas } from "../../options/declare.js";
import type { StepOptions } from "../../options/settings.js";
import type { State } from "../../state/carried.js";
import type { MarketDays } from "../../time/clock.js";

export interface Unbound<Options> {
  readonly options: Options;
  /** The option `name`, or its default. */
  readonly name: string;
  readonly scope: Scope;
}

export interface RowContext<Options, Bound> extends Unbound<Options> {
  readonly bound: Bound;
}

/** The carried state that one call may change. Whatever is asked for here is rolled back if the call fails. */
export interface RowState<PerGroup, Shared> {
  readonly partition: Partition;
  readonly shared: Shared;
  stateOf(group: Group): PerGroup;
}

export interface RowBatch<PerGroup, Shared> extends RowState<PerGroup, Shared> {
  readonly table: Table;
  /** The rows by group, each group's in time order. */
  readonly schedule: Schedule;
  /** Epoch milliseconds by input row; empty if `time` is not set. */
  readonly times: Float64Array;
  /** Whether these are rows that an earlier step held back. They may be late, and must not be refused for it. */
  readonly isFlush: boolean;
}

/**
 * A step that a kernel on one group's numbers cannot express: it changes the rows, looks across groups, or
 * writes text. It works on whole tables, so a single row goes through it as a table of one.
 */
export interface RowBehaviour<Options, Bound, Prepared, PerGroup extends State, Shared extends State> {
  /** `"filters"` keeps some rows; `"inserts"` adds some; `"replaces"` makes new rows, with the time, the groups and its outputs. */
  readonly rows?: "filters" | "inserts" | "replaces";
  /** Whether a row's outputs depend on other groups' rows. */
  comparesGroups?(options: Options): boolean;
  /** Whether all rows of one time must come in one batch. */
  needsWholeTimes?(options: Options): boolean;
  readonly needsTime?: boolean;
  /** @internal The market calendar whose trading days bare dates stand for. */
  marketDays?(options: Options): MarketDays | undefined;
  /** Whether a duration or a calendar reads the times. Numbers in a wrong unit are then refused, or get a warning. */
  measuresTime?(options: Options): boolean;
  readonly admitsTies?: boolean;
  /** Changes to the parsed options, for what only the `given` ones show. They are saved with the others. */
  complete?(options: Options, given: unknown): Partial<Options>;
  check?(options: Options): string | undefined;
  name(options: Options): string;
  /** Decides at the first fit which columns are read. The result is plain data, and is saved. */
  bind(table: Table, context: Unbound<Options>): Bound;
  readonly boundSchema: v.GenericSchema<NoInfer<Bound>>;
  /** The columns read, beyond the time and the groups. Before a fit nothing is bound. */
  inputs(context: RowContext<Options, NoInfer<Bound> | undefined>): readonly Input[];
  /** The full names of the columns written. */
  outputs(context: RowContext<Options, NoInfer<Bound> | undefined>): readonly string[];
  /** When an output has its first value. By default, as soon as the inputs have. */
  start?(output: string, context: RowContext<Options, NoInfer<Bound> | undefined>): Writes["start"];
  /** The least lag at which an output reads an input, both by their full names. Default 0. */
  leastLag?(output: string, input: string, context: RowContext<Options, NoInfer<Bound> | undefined>): Lag;
  /** From when an output is known, if it holds a label that comes from no input. */
  ownLabel?(output: string, context: RowContext<Options, NoInfer<Bound> | undefined>): LabelMark | undefined;
  /** For outputs that differ in their inputs and warm-up: each one's by its name, in place of the last two. */
  lineages?(context: Unbound<Options>): ReadonlyMap<string, Lineage>;
  prepare?(context: RowContext<Options, Bound>): Prepared;
  state?(context: RowContext<Options, Bound>): PerGroup;
  /** State that belongs to no group. */
  sharedState?(context: RowContext<Options, Bound>): Shared;
  /** Returns new columns for the batch's rows or, if `rows` is set, the new table. */
  run(
    batch: RowBatch<PerGroup, Shared>,
    context: RowContext<Options, Bound> & { prepared: Prepared },
  ): Outputs | Table;
  /** Gives up the rows that are held back. */
  flush?(
    state: RowState<PerGroup, Shared>,
    context: RowContext<Options, Bound> & { prepared: Prepared },
  ): Table;
  /** Takes further rows of a second table into `prepared`. It checks them before it changes anything. */
  append?(rows: Table, context: RowContext<Options, Bound> & { prepared: Prepared }): void;
}

/** A definition as the engine sees it. */
export interface RowDefinition extends RowBehaviour<StepOptions, unknown, unknown, State, State> {
  readonly type: string;
  readonly options?: OptionSchemas;
}
