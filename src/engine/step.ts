// The contract between the executor and the kinds of step.

import type { Column } from "../frame/cells.js";
import type { LabelMark } from "../frame/marks.js";
import type { Table } from "../frame/table.js";
import type { Settings, SharedOptions } from "../options/settings.js";
import type { TimeFacts } from "../options/time-options.js";
import type { Journal } from "../state/journal.js";
import type { Call } from "./call.js";
import type { Carried } from "./carried.js";
import type { Group, Schedule } from "./groups.js";
import type { KeyFilter, Partition } from "./partition.js";
import type { RowPlan } from "./row-plan.js";
import type { Warn } from "./warnings.js";

export type Stage = "transform" | "interact" | "map" | "extract" | "select";

/** A column that a feature reads, and what it is read as. */
export interface Input {
  readonly name: string;
  readonly kind: "number" | "category" | "time" | "group";
  /** The only labels that it may hold, if they are fixed. */
  readonly choices?: readonly string[];
  /** @internal For a category: numbers in a file are read as numbers, so that 1.5 and 1.50 are one. */
  readonly mayBeNumber?: true;
}

/** What one column, or one set of columns, has learned. */
export interface LearnedValues<Values = unknown> {
  readonly columns: readonly string[];
  /** The labels by whose position a feature that reads categories keeps its values. */
  readonly categories?: readonly string[];
  /** Set on what one group learned by itself. */
  readonly group?: readonly string[];
  readonly values: Values;
}

export type Outputs = Map<string, Column>;

/** What the options alone tell of a step. A pipeline's facts sum up those of its steps. */
export interface Facts extends TimeFacts {
  /** The default of `time`. */
  readonly defaultTime: string | undefined;
  /** The default of `allowEqualTimes`. */
  readonly admitsTies: boolean;
  /** Whether a duration or a calendar reads the times, so that their unit matters. */
  readonly measuresTime: boolean;
  readonly learns: boolean;
  readonly readsTarget: boolean;
  /** Whether the training rows get other outputs than `run` would give them. */
  readonly treatsFitRowsApart: boolean;
  readonly carriesState: boolean;
  readonly stateGrows: boolean;
  /** `"filters"` keeps some rows; `"inserts"` adds some; `"replaces"` makes new ones, with only the time, the groups and its outputs. */
  readonly rows: "same" | "filters" | "inserts" | "replaces";
  /** Whether its steps work on other rows than those that it is given and returns. */
  readonly holdsRows: boolean;
  /** Whether a row's outputs depend on other groups' rows. */
  readonly comparesGroups: boolean;
  /** Whether all rows of one time must reach it in one batch. */
  readonly needsWholeTimes: boolean;
  /** Whether it cannot join a row plan, so that a single row goes through as a batch of one. */
  readonly needsTables: boolean;
  /** Whether it only drops columns. */
  readonly isSelector: boolean;
  /** Whether, called by itself, it returns the input's columns too. */
  readonly returnsInput: boolean;
}

export const NO_FACTS: Facts = {
  defaultTime: undefined,
  admitsTies: false,
  measuresTime: false,
  learns: false,
  readsTarget: false,
  treatsFitRowsApart: false,
  carriesState: false,
  stateGrows: false,
  rows: "same",
  holdsRows: false,
  comparesGroups: false,
  needsWholeTimes: false,
  needsTables: false,
  isSelector: false,
  returnsInput: false,
};

/**
 * How far back the newest value that is read lies: a number of rows of the step's own group, or a duration. It is 0
 * for the row itself, and `Infinity` for a column that is not read. A lag taken after groups are compared counts as 0.
 */
export type Lag = number | string;

/** Outputs that are computed from the same columns. */
export interface Writes {
  readonly names: readonly string[];
  readonly from: readonly string[];
  /** The rows up to and including the first with values, counted from the first on which `from` has them. */
  readonly warmUp: number;
  /** The same count from the first value of one of `from`, where that is less than `warmUp`. */
  readonly warmUpAfter?: ReadonlyMap<string, number>;
  /** `"unknown"` where no count of rows tells when the values start; `"never"` for outputs that stay missing. */
  readonly start: "afterWarmUp" | "unknown" | "never";
  /** The least lag at which one of `names` reads one of `from`. By default 0. */
  readonly leastLag?: (output: string, input: string) => Lag;
  /** Set where they hold a label that comes from no input, such as one of a joined table. */
  readonly ownLabel?: LabelMark;
}

/** What one output is computed from, and when it starts. */
export type Lineage = Omit<Writes, "names">;

/** A step's columns. Before a fit, a name that only data can determine holds a `*`. */
export interface Declaration {
  /** Beyond the time and the groups. */
  readonly reads: readonly Input[];
  readonly writes: readonly Writes[];
  readonly drops: readonly string[];
  /** Those of its steps' outputs that later steps can see. */
  readonly handsOn: readonly string[];
}

/** Whether a column is returned, or read by a later step. */
export type IsUsed = (column: string) => boolean;

/** A step of a pipeline, as the pipeline sees it. The executor groups its rows and labels its errors. */
export interface NestedStep {
  readonly dropped: readonly string[];
  /** The columns that it and the steps within it read and write, once it is fitted. */
  readonly read: readonly string[];
  readonly written: readonly string[];
  /** Before its fit: false only if it is sure not to read the column. */
  mayRead(column: string): boolean;
  fit(table: Table, call: Call, mayBeUsed: IsUsed): Table;
  run(table: Table, call: Call): Table;
  /** Runs what earlier steps have given up, if anything, and adds what this one has held back. */
  flush(table: Table | undefined, call: Call): Table | undefined;
  planRow(plan: RowPlan): void;
  /** The inputs behind those of its outputs that the table has. It throws `INVALID_CALL` if it has no inverse. */
  invert(table: Table, journal: Journal): Outputs;
  save(keys: KeyFilter): unknown;
  load(saved: unknown): void;
}

/** What the executor gives a step to work with. */
export interface Scope {
  readonly settings: Settings;
  readonly partition: Partition;
  /** The time, group and target columns of the whole pipeline, which patterns and defaults skip. */
  readonly reserved: ReadonlySet<string>;
  /** Whether a later step mixes this one's groups, and so needs all their rows in one time order. */
  readonly feedsAcrossGroups: boolean;
  /** One for each of the blueprint's `steps`. */
  readonly steps: readonly NestedStep[];
  readonly warn: Warn;
  /** The outputs that are left after the last of `steps`. */
  nestedOutputs(): string[];
}

/** Rows that have been grouped, ordered and counted in. A rollback covers the state of their groups. */
export interface Batch {
  readonly table: Table;
  readonly schedule: Schedule;
  readonly call: Call;
}

export interface FitBatch extends Batch {
  /** As far as can be told before the later steps are fitted. */
  readonly mayBeUsed: IsUsed;
}

/** A feature's type and options: all it takes to start it afresh or to load it. It never changes. */
export interface Blueprint {
  readonly type: string;
  readonly options: SharedOptions & Readonly<Record<string, unknown>>;
  readonly steps: readonly Blueprint[];
  readonly facts: Facts;
  /** What can be told before a fit. `nested` are the outputs of its steps. */
  declare(scope: Scope, nested: readonly string[]): Declaration;
  /** Binds the columns and learns. The table is what `run` would return for the training rows. */
  fit(batch: FitBatch, scope: Scope): { readonly step: Step; readonly table: Table };
  /** The reverse of `Step.save`. */
  load(saved: unknown, scope: Scope): Step;
  /** The same feature with other shared options. */
  with(options: SharedOptions): Blueprint;
}

/** A second table of a step, which takes further rows. */
export interface Appendable {
  readonly name: string;
  append(rows: Table): void;
}

/** A fitted step of any kind. */
export interface Step {
  /** The executor saves, loads and rolls back what is in here. */
  readonly carried: Carried;
  /** Whether a live row whose cells are of the right kinds cannot fail in it. */
  readonly isInfallible: boolean;
  readonly appendables: readonly Appendable[];
  declare(nested: readonly string[]): Declaration;
  learned(): LearnedValues[];
  /** Returns the table that the next step gets. */
  run(batch: Batch): Table;
  /** Gives up the rows that it holds back, after running `earlier`: those that earlier steps gave up. */
  flush(earlier: Batch | undefined, call: Call): Table | undefined;
  /** From now on it may leave unused outputs missing. Returns the columns whose values the others need. */
  narrowTo(isUsed: IsUsed): readonly string[];
  /** Adds its work on a live row. It is not called on a step that `needsTables`. */
  planRow(plan: RowPlan): void;
  /** The inputs behind some outputs; undefined if it has no inverse. */
  invert(table: Table, journal: Journal): Outputs | undefined;
  /** Whether its own warm-up has passed in one of its own groups. */
  isReady(group: Group): boolean;
  /** Moves its windows of time on without a row, and returns their outputs. The executor rolls that back. */
  valuesAt(group: Group, time: number): [name: string, value: number][];
  /** Of the columns that it leaves, those to return when it is called by itself. */
  returned(available: readonly string[]): readonly string[];
  /** Drops what it carries outside any group. */
  reset(): void;
  /** All but `carried`, as plain data. */
  save(keys: KeyFilter): object;
}
