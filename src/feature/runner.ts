import type { Column } from "../frame/cells.js";
import type { Row } from "../frame/frame.js";
import type { Table } from "../frame/table.js";
import type { Settings, SharedOptions } from "../options/settings.js";
import type { Journal } from "../state/journal.js";
import type { Input } from "../step/definition.js";
import type { NumberShortcut } from "../step/number-shortcut.js";
import type { Group, Groups, Schedule } from "./groups.js";
import type { RowPlan, RowStep } from "./row-plan.js";

export type Outputs = Map<string, Column>;

/** A feature's type and options: all it takes to start it afresh or to load it. It never changes. */
export interface Blueprint {
  readonly type: string;
  readonly options: SharedOptions & Readonly<Record<string, unknown>>;
  readonly steps: readonly Blueprint[];
  /** The default of `time`. */
  readonly defaultTime?: string;
  /** The default of `allowEqualTimes`. */
  readonly admitsTies?: boolean;
  readonly learns: boolean;
  readonly readsTarget: boolean;
  readonly stateGrows: boolean;
  /** Whether it, or a step within, has no path of its own for a single row. */
  readonly worksOnTables?: boolean;
  /** Whether it returns other rows than it is given. */
  readonly changesRows?: boolean;
  readonly isCrossSectional?: boolean;
  /** Binds the columns, learns, and works through the table. `schedule` is the enclosing pipeline's. */
  fit(table: Table, scope: Scope, schedule?: Schedule): Fit;
  load(saved: unknown, scope: Scope): Runner;
  /** What can be told before a fit. Names that only data can settle hold a `*`. */
  outline(scope: Scope, warmUpOf: WarmUpOf): Outline;
  /** The same feature with other shared options. */
  with(options: SharedOptions): Blueprint;
}

export interface Fit {
  readonly runner: Runner;
  /** What `run` would return for the fit rows. */
  readonly table: Table;
}

/** Where a step stands. */
export interface Scope {
  /** How errors name the step. */
  readonly label: string;
  readonly settings: Settings;
  /** The enclosing pipeline's groups. A step that orders rows the same way shares them. */
  readonly outerGroups: Groups | undefined;
  /** The time, group and target columns of the whole pipeline, which patterns and defaults pass over. */
  readonly reserved: ReadonlySet<string>;
  /** Whether a later step needs all rows of one time in one batch. */
  readonly feedsCrossSection?: boolean;
}

/** A fitted feature: its bound columns, what it learned, and its carried state. */
export interface Runner {
  readonly groups: Groups;
  /** Its own groups, then those of the steps within. */
  readonly allGroups: readonly Groups[];
  /** Whether a row whose inputs are all in order cannot fail half-way. */
  readonly isInfallible?: boolean;
  /** The steps that take further rows of a second table. */
  readonly appenders?: readonly Appender[];
  /** Returns the table that the next step gets. */
  run(table: Table, journal: Journal, outerSchedule?: Schedule): Table;
  /** Joins the plan by which single rows are worked through. Absent if it `worksOnTables`. */
  planRow?(plan: RowPlan): readonly RowStep[];
  /** The outputs of the last row of the group that `find` picks. */
  latest(find: (groups: Groups) => Group | undefined): [name: string, value: number][];
  /** False while a warm-up that is not counted in rows goes on. */
  isReady?(find: (groups: Groups) => Group | undefined): boolean;
  outline(warmUpOf: WarmUpOf): Outline;
  save(): unknown;
  /** What a call on this feature alone returns, given the result of `run`. */
  present(result: Table): Outputs;
  /** What `update` returns for a call on this feature alone. */
  presentRow?(row: RawRow, journal: Journal | undefined): Row;
  /** Gives up the rows that are held back, if it is a kind that holds any. */
  flush?(journal: Journal): Table | undefined;
  invert?(table: Table, journal: Journal): Outputs;
  /** Defined where one number can go in and one come out without a row object or a checkpoint. */
  createShortcut?(): NumberShortcut | undefined;
}

export interface Appender {
  readonly name: string;
  append(rows: Table): void;
}

export type RawRow = Record<string, unknown>;

/** The rows up to and including a column's first value. */
export type WarmUpOf = (column: string) => number;

/** What one column, or one set of columns, has learned. */
export interface LearnedValues<Values = unknown> {
  readonly columns: readonly string[];
  /** The labels by whose position a feature that reads categories keeps its values. */
  readonly categories?: readonly string[];
  /** Set on what one group learned by itself. */
  readonly group?: readonly string[];
  readonly values: Values;
}

export interface Outline {
  readonly blueprint: Blueprint;
  readonly settings: Settings;
  readonly inputs: readonly Input[];
  /** Each warm-up counts from the first row, so it includes the steps before. */
  readonly outputs: readonly { readonly name: string; readonly warmUp: number }[];
  /** The columns that it takes out of the table. */
  readonly dropped: readonly string[];
  /** Whether nothing of the table is left but the time, the groups and its outputs. */
  readonly replacesTable?: boolean;
  readonly steps: readonly Outline[];
  learned(): LearnedValues[];
}

/** An outline, then those of its steps at any depth. */
export function withSteps(outline: Outline): Outline[] {
  return [outline, ...outline.steps.flatMap(withSteps)];
}

export function totalWarmUp({ outputs }: Outline): number {
  return outputs.reduce((longest, { warmUp }) => Math.max(longest, warmUp), 1);
}

/** The time and group columns as inputs. */
export function orderingInputs({ time, groupBy }: Settings): Input[] {
  const groups = groupBy.map((name): Input => ({ name, kind: "group" }));
  return time === undefined ? groups : [{ name: time, kind: "time" }, ...groups];
}

export function distinctInputs(inputs: readonly Input[]): Input[] {
  return [...new Map(inputs.map((input) => [`${input.kind} ${input.name}`, input])).values()];
}
