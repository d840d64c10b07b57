import type * as v from "valibot";
import type { Input, Lag, Lineage } from "../../engine/step.js";
import type { Concern } from "../../engine/warnings.js";
import type { Block } from "../../kernels/block.js";
import type { OptionSchemas } from "../../options/declare.js";
import type { StepOptions } from "../../options/settings.js";
import type { AnyState } from "../../state/carried.js";
import type { Clock, MarketDays } from "../../time/clock.js";
import type { Sample } from "../learning/sample.js";

/**
 * How a feature takes its inputs:
 * - `"each"`: every one of `columns` alone, as `inputs[0]`;
 * - `"together"`: all of `columns` at once;
 * - `"categories"`: as `"each"`, but a cell comes as its position in `categories`, or -1 if it is new;
 * - a list such as `["high", "low"]`: those columns, found in any letter case or named by an option each.
 */
export type Reads = "each" | "together" | "categories" | readonly string[];

/** What is known once the columns are chosen. */
export interface Bound<Options> {
  readonly options: Options;
  /** The columns behind `inputs`, without those of `alsoReads`. */
  readonly columns: readonly string[];
  /** The labels of the training rows in order of first appearance, for a feature that reads categories. */
  readonly categories: readonly string[];
  /** Whether `time` is set, on the step or on its pipeline. */
  readonly hasTime: boolean;
  /** `timeZone` and `timeUnit`, of the step or of its pipeline. It moves an instant by a duration. */
  readonly clock: Clock;
}

export interface Fitted<Options, Learned> extends Bound<Options> {
  readonly learned: Learned;
}

export interface Context<Options, Learned, Prepared> extends Fitted<Options, Learned> {
  readonly prepared: Prepared;
}

interface PrepareContext<Options, Learned> extends Fitted<Options, Learned> {
  /** The positions of the outputs that are returned or read later. `run` may skip the others, but `state` must not depend on them. */
  readonly usedOutputs: readonly number[];
}

interface LearnContext<Options> extends Bound<Options> {
  /** When learning from one group or fold: the outputs that all rows settled on, and that must stay. */
  readonly settledOutputs: readonly string[] | undefined;
}

/** How a feature behaves. Write `learn`, `prepare` and `state` before `run`, so that their types reach it. */
export interface Behaviour<Options, Learned, Prepared, Carried extends AnyState> {
  /** How many `columns` a feature that reads them together needs. */
  readonly columnCount?: { readonly min: number; readonly max?: number };
  /** The default of `columns`, in any letter case, where the data has it. */
  readonly defaultColumn?: string;
  /** The default of `time`, where neither the step nor its pipeline sets it. */
  readonly defaultTime?: string;
  /** The default of `allowEqualTimes`, for a feature to which ties are natural. */
  readonly admitsTies?: boolean;
  /** The last of the roles in `reads` is read only if the first fit has it, as `columns` then shows. */
  readonly lastRoleIsOptional?: boolean;
  /** Roles that are no numbers: a time comes as epoch milliseconds, and one of a list of labels as its position. Either may be missing. */
  readonly roleKinds?: Readonly<Record<string, "time" | readonly string[]>>;
  /** Says what is wrong with a combination of options, if anything. */
  check?(options: Options): string | undefined;
  /** The default of the option `name`. */
  name?(options: Options): string;
  /** The default of `columns`, where other options name them. */
  impliedColumns?(options: Options): readonly string[] | undefined;
  /** Of the numeric columns, those to read by default. If it picks none, all are read. */
  preferredColumns?(numeric: readonly string[], options: Options): string[];
  /** Further columns that options name. They follow the others in `inputs`. */
  alsoReads?(options: Options): readonly (Input & { readonly kind: "number" | "time" })[];
  /** Whether the option `time` is required. Any feature that has this member gets `block.times`, if it is set. */
  needsTime?(options: Options): boolean;
  /** @internal `measuresTime` for its inputs that are times. */
  readonly measuresTimeInputs?: boolean;
  /** @internal The market calendar whose trading days bare dates stand for. */
  marketDays?(options: Options): MarketDays | undefined;
  /** Whether a duration or a calendar reads the times. Numbers in a wrong unit are then refused, or get a warning. */
  measuresTime?(options: Options): boolean;
  /** The rows up to and including the first on which every output has a value. Default 1. */
  warmUp?(options: Options): number;
  /**
   * How far back the newest value lies that an output, given by its suffix, reads of an input column: rows, a duration,
   * or `Infinity` if it reads none. Default 0, the row itself. It tells whether a label was known when it was read.
   */
  leastLag?(options: Options, output: string, input: string): Lag;
  /** @internal For outputs that differ in their inputs and warm-up: each one's by its suffix, in place of the last two. */
  lineages?(context: Pick<Bound<Options>, "options" | "columns">): ReadonlyMap<string, Lineage>;
  /** @internal At a first fit: throws a more exact error than the engine's, if the data lacks a column. */
  requireColumns?(available: readonly string[]): void;
  /** Whether these options leave anything to learn. If not, `learn` is skipped, and `update` may come first. */
  learns?(options: Options): boolean;
  /** Labels that are among `categories` even if no training row has them. */
  knownCategories?(options: Options): readonly string[] | undefined;
  /** Learns from the first fit. The result is plain data: numbers, text, arrays and objects. */
  learn?(sample: Sample, context: LearnContext<Options>): Learned;
  /** What learned values must look like when they are loaded. */
  learnedSchema?(context: Bound<Options>): v.GenericSchema<NoInfer<Learned>>;
  /** The suffixes of the outputs' names; `""` is the main output, and the default. Before a fit, nothing is learned. */
  outputs?(context: Fitted<Options, NoInfer<Learned> | undefined>): readonly string[];
  /** For a feature that reads columns together: `outputs` returns columns, and each is written as `<column>__<name>`. */
  readonly writesPerColumn?: boolean;
  /** Works out constants, such as weights, that all groups share. They are not saved. */
  prepare?(context: PrepareContext<Options, Learned>): Prepared;
  /** The carried state of a new group. Whatever `run` remembers must be in here. */
  state?(context: Context<Options, Learned, Prepared>): Carried;
  /** @internal Whether these options need `state`. If not, `run` gets an empty object. */
  carriesState?(options: Options): boolean;
  /** Fills the block's outputs from its inputs, and advances the state. */
  run(block: Block, state: Carried, context: Context<Options, Learned, Prepared>): void;
  /** For `inverseTransform`: `run` with the block's inputs and outputs the other way round. */
  invert?(block: Block, state: Carried, context: Context<Options, Learned, Prepared>): void;
  /** The suffix of the one output that `invert` needs. The others come as missing where they are not given. By default it needs all. */
  readonly invertsFrom?: string;
  /** With `readsTarget`: a target of text comes as positions in the sample's `classes`, where it would be an error. */
  readonly takesClasses?: boolean;
  /** The outputs of the sample that was learned from, where they differ from `run`'s. It rules out `state`. */
  fitOutputs?(sample: Sample, context: Context<Options, Learned, Prepared>): readonly Float64Array[];
  /** With `readsTarget` and `time`: the fraction by which the rows must grow before the next fit. Default 1/16. */
  readonly refitGrowth?: number;
  /** For a warm-up that no count of rows can tell: whether this group's has passed too. */
  isReady?(state: Carried, options: Options): boolean;
  /** @internal Whether `warmUp` is exact where no input is missing. By default, unless there is an `isReady`. */
  readonly countsWarmUp?: boolean;
  /** @internal What is probably a mistake about the columns that a first fit has chosen, if anything. */
  concern?(
    context: Pick<Bound<Options>, "options" | "columns">,
    available: readonly string[],
  ): Concern | undefined;
  /** @internal Whether an output, given by its suffix, follows from windows of time alone, so that `valuesAt` gives it. */
  isTimeWindow?(options: Options, output: string): boolean;
  /** @internal Whether it only tells values apart, so that a column named in `columns` may hold text. */
  comparesOnly?(options: Options): boolean;
  /** @internal Whether a lag or a season counts rows, which absent rows would put out of step. */
  countsRows?(options: Options): boolean;
  /** Whether the state grows with the rows, as an expanding quantile's must. */
  stateGrows?(options: Options): boolean;
  /** A guarantee that `run` throws only if a user's function does. `update` then skips its checkpoint. */
  readonly infallible?: boolean;
  /**
   * A guarantee that `run` changes only the numbers and booleans of the state, and replaces no kernel or array. The
   * groups then share one state, whose numbers lie in a table, and a row among many groups is several times as fast.
   */
  readonly fixedState?: boolean;
}

/** A definition as the engine sees it. */
export interface StepDefinition extends Behaviour<StepOptions, unknown, unknown, AnyState> {
  readonly type: string;
  readonly options?: OptionSchemas;
  readonly reads: Reads;
  readonly readsTarget: boolean;
  /** The option that may hold a list of periods. */
  readonly listOption: string | undefined;
}

/** A definition with one feature's options. */
export interface ColumnSpec {
  readonly definition: StepDefinition;
  readonly options: StepOptions;
  readonly learns: boolean;
  /** Whether an option is a function of the user's. */
  readonly callsUserCode: boolean;
}
