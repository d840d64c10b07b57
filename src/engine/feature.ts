import { NopeekError } from "../errors.js";
import { isArrow, isDanfo } from "../frame/foreign.js";
import { type Data, Frame, type Row, toTable } from "../frame/frame.js";
import { isPattern } from "../frame/patterns.js";
import type { RawRow } from "../frame/raw-row.js";
import { isCollection, isColumn } from "../frame/read.js";
import { flag } from "../options/option.js";
import { parseOptions } from "../options/parse.js";
import { isRecord } from "../records.js";
import { decode, encode, type Json } from "../state/json.js";
import { show } from "../wording.js";
import { describeOutline } from "./describe.js";
import { Executor } from "./executor.js";
import type { GroupKey } from "./group-status.js";
import { arrayToFill, frameToFill, type NumberArray } from "./into.js";
import { followLabels } from "./label-tracking.js";
import { totalWarmUp } from "./outline.js";
import type { SavedGroup } from "./saved-group.js";
import type { Blueprint, Input, LearnedValues } from "./step.js";
import type { Warning } from "./warnings.js";

export const STATE_FORMAT = 1;

/** A feature as JSON: its options, what it learned, and its carried state. */
export interface SavedFeature {
  readonly format: number;
  readonly type: string;
  readonly options: Json;
  /** Null before the first fit. */
  readonly state: Json;
}

export type AnyFeature = Feature<unknown, Row | null>;

const FIT_OPTIONS = { firstFit: flag("Starts afresh.", { default: true }) };

/** @internal The way in for the engine's other parts. */
export let executorOf: (feature: AnyFeature) => Executor;

/** What every feature and pipeline can do. `Updated` admits null for the few that merge or drop rows. */
export class Feature<Learned = unknown, Updated extends Row | null = Row> {
  #executor: Executor;

  static {
    executorOf = (feature) => feature.#executor;
  }

  /** @internal */
  constructor(blueprint: Blueprint) {
    this.#executor = new Executor(blueprint);
  }

  get type(): string {
    return this.#executor.blueprint.type;
  }

  /** The options, with their defaults filled in. */
  get options(): Readonly<Record<string, unknown>> {
    return this.#executor.blueprint.options;
  }

  /** The columns that every row must have. Before a fit, patterns stand for themselves. */
  get inputs(): Input[] {
    return this.#executor.outline.inputs.map((input) => ({ ...input }));
  }

  /** The columns it writes. Before a fit it is empty, unless the options determine them all. */
  get outputNames(): string[] {
    const names = this.#executor.outline.outputs.map(({ name }) => name);
    return !this.#executor.dataflow && names.some(isPattern) ? [] : names;
  }

  /**
   * The rows up to and including the first on which every output has a value, if none is missing. A step with its
   * own groups or slower bars counts its own rows, and only `isReady` then tells when the warm-up has passed.
   */
  get warmUpPeriod(): number {
    return totalWarmUp(this.#executor.outline);
  }

  /** A copy of what the first fit learned: one entry for each column, or for each set read together. */
  get learned(): LearnedValues<Learned>[] {
    // The values came from this class's own `learn`, or passed its schema when they were loaded.
    return this.#executor.outline.learned() as LearnedValues<Learned>[];
  }

  /** The columns that no model may get: the labels, and the outputs that read one before it is known. */
  get labelColumns(): string[] {
    const { dataflow, outline } = this.#executor;
    return [...(dataflow?.marks.labels ?? followLabels(outline, new Map())).keys()].filter(
      (name) => !isPattern(name),
    );
  }

  /** What is legal but probably a mistake, as found since the first fit. */
  get warnings(): Warning[] {
    return this.#executor.dataflow?.warnings.entries.map(({ warning }) => ({ ...warning })) ?? [];
  }

  /** Forgets everything, learns, and returns the features of `data`. With `firstFit: false` it is `transform`. */
  fit(data: Data, options?: { readonly firstFit?: boolean }): Frame {
    const { firstFit } = parseOptions(FIT_OPTIONS, options, "fit");
    return firstFit ? this.#executor.fit(toTable(data)) : this.transform(data);
  }

  /**
   * Returns the features of the next rows, and advances. It never learns. `into` is an earlier result with the same
   * columns and number of rows: it is overwritten and returned, which saves the cost of new memory.
   */
  transform(data: Data, options?: { readonly into?: Frame }): Frame {
    const table = toTable(data);
    return this.#executor.transform(table, false, frameToFill(options, table));
  }

  /** What `transform` (or `update`, for one row or number) would return, without advancing. */
  preview(value: number): number;
  // Generic, or the compiler would take an Arrow table for the `object` of the next line.
  preview<Batch extends Data>(data: Batch): Frame;
  preview(row: object): Updated;
  preview(data: number | Data | object): number | Frame | Row | null {
    if (typeof data === "number") return this.#executor.updateNumber(data, true);
    return isSingleRow(data)
      ? this.#executor.updateRow(data, true)
      : this.#executor.transform(toTable(data), true);
  }

  /** `transform` for one row. With one input and one output, it also takes a number and returns a number. */
  update(value: number | null): number;
  /** Writes the outputs into an array, in the order of `outputNames`, and returns it. */
  update<Numbers extends NumberArray>(
    row: object,
    options: { readonly into: Numbers },
  ): Numbers | Extract<Updated, null>;
  update(row: object): Updated;
  update(row: number | null | object, options?: unknown): number | Row | NumberArray | null {
    // Kept this short so that V8 inlines it, and the number is never boxed.
    if (typeof row !== "number") return this.#updateOther(row, options);
    const path = this.#executor.numberPath;
    path.cell[0] = row;
    path.advance();
    return path.cell[0];
  }

  /** Closes the open bars, and returns them with the features of any later steps. */
  flush(): Frame {
    return this.#executor.flush();
  }

  /** Adds rows to the table of an `AsOfJoin` or a `Lookup`. Where a pipeline has several, `name` says which. */
  append(rows: Data, name?: string): void {
    this.#executor.append(toTable(rows), name);
  }

  /** Turns outputs back into the inputs behind them, as if they were the next rows, without advancing. */
  inverseTransform(data: Data): Frame {
    return this.#executor.invert(toTable(data));
  }

  /**
   * Calls the listener with each row that `update` or `transform` returns, until the returned function is
   * called. If it throws, the call fails and is rolled back.
   */
  onUpdate(listener: (row: Row) => void): () => void {
    if (typeof listener === "function") return this.#executor.listen(listener);
    throw new NopeekError("INVALID_CALL", `onUpdate takes a function, but got ${show(listener)}.`);
  }

  /** The rows of one group, or of all, since the last first fit or reset. */
  rowsSeen(group?: GroupKey): number {
    return this.#executor.dataflow?.status.rowsSeen(group) ?? 0;
  }

  /** Whether the warm-up has passed: for one group, or else for every group seen. */
  isReady(group?: GroupKey): boolean {
    return this.#executor.dataflow?.status.isReady(group) ?? false;
  }

  /** The outputs of the last row, of the given group where `groupBy` is set. Undefined before there is one. */
  latest(group?: GroupKey): Record<string, number> | undefined {
    return this.#executor.dataflow?.status.latest(group);
  }

  /** The keys of the groups that have state: labels, or lists of them where `groupBy` has several columns. */
  groups(): (string | string[])[] {
    return this.#executor.dataflow?.status.keys() ?? [];
  }

  /** A group's windows of time as they stand at a time, without a row and without advancing. */
  valuesAt(group: GroupKey | undefined, time: Date | string | number): Record<string, number> {
    return this.#executor.valuesAt(group, time);
  }

  /**
   * With `revisable`: replaces the group's row of the same time, or puts a late row in its place. Returns the
   * features of the group's rows from there on.
   */
  revise(row: object): Frame {
    if (isRecord(row) && !isTabular(row)) return this.#executor.revise(row);
    throw new NopeekError("INVALID_DATA", `revise takes one row as a plain object, but got ${show(row)}.`, {
      step: this.type,
    });
  }

  /** One group's carried state as JSON; null if it has none. */
  saveGroup(group: GroupKey): SavedGroup | null {
    return this.#executor.saveGroup(group);
  }

  /** Replaces one group's carried state by what `saveGroup` returned, on this feature or on a copy of it. */
  loadGroup(group: GroupKey, saved: unknown): void {
    this.#executor.loadGroup(group, saved);
  }

  /** Drops the carried state of one group, or of all. What was learned stays. */
  reset(group?: GroupKey): void {
    this.#executor.reset(group);
  }

  /** An independent copy, state included and listeners left out. A subclass's constructor is called with the options. */
  clone(): this {
    const { blueprint, dataflow } = this.#executor;
    const copy = constructAgain(this, blueprint);
    copy.#executor = new Executor(blueprint);
    if (dataflow) copy.#executor.load(decode(encode(dataflow.save())));
    return copy;
  }

  /** The steps, the columns that each reads and writes, and the warm-up, as text. */
  describe(): string {
    return describeOutline(this.#executor.outline, this.#executor.dataflow && this.rowsSeen());
  }

  /** @internal Node's and Deno's consoles call this. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.describe();
  }

  toJSON(): SavedFeature {
    const { blueprint, dataflow } = this.#executor;
    return {
      format: STATE_FORMAT,
      type: blueprint.type,
      options: encode(blueprint.options),
      state: encode(dataflow?.save()),
    };
  }

  #updateOther(row: unknown, options: unknown): number | Row | NumberArray | null {
    if (row === null || row === undefined) return this.update(Number.NaN);
    if (isRecord(row) && !isTabular(row)) {
      const into = arrayToFill(options);
      if (!into) return this.#executor.updateRow(row, false);
      return this.#executor.updateInto(row, into) ? into : null;
    }
    const reason = `update takes one row as a plain object, or a number, but got ${show(row)}. For a batch, call transform.`;
    throw new NopeekError("INVALID_DATA", reason, { step: this.type });
  }
}

/** A Frame, another library's table, or a built-in collection: an object, but not a row. */
function isTabular(data: object): boolean {
  if (Object.getPrototypeOf(data) === Object.prototype) return false;
  return data instanceof Frame || isColumn(data) || isDanfo(data) || isArrow(data) || isCollection(data);
}

function isSingleRow(data: unknown): data is RawRow {
  if (!isRecord(data) || isTabular(data)) return false;
  const cells = Object.values(data);
  return cells.length > 0 && !cells.some(isColumn);
}

/** A copy for the library's own trials, whose warnings are listed and not printed. */
export function quietFeature(blueprint: Blueprint): Feature {
  const feature = new Feature(blueprint);
  executorOf(feature).printer.isMuted = true;
  return feature;
}

/** Only a subclass's own constructor can make its private fields. */
function constructAgain<Kind extends AnyFeature>(original: Kind, blueprint: Blueprint): Kind {
  const steps = blueprint.steps.map((step) => new Feature(step));
  let copy: Kind;
  try {
    copy = Reflect.construct(original.constructor, [
      { ...blueprint.options, ...(steps.length > 0 && { steps }) },
    ]);
  } catch {
    // It takes something other than the options.
    copy = Reflect.construct(Feature, [blueprint], original.constructor);
  }
  const plainFields = Object.entries(original).filter(([, value]) => Object(value) !== value);
  return Object.assign(copy, Object.fromEntries(plainFields));
}
