import * as v from "valibot";
import { NopeekError } from "../errors.js";
import { Frame } from "../frame/frame.js";
import { type LabelMarks, type Marks, mergeMarks } from "../frame/marks.js";
import type { RawRow } from "../frame/raw-row.js";
import type { Table } from "../frame/table.js";
import { invalidOption } from "../options/parse.js";
import type { Journal } from "../state/journal.js";
import { readSaved } from "../state/validate.js";
import { listNames } from "../wording.js";
import { Call } from "./call.js";
import { columnsReadByDefault, warnOfTextNumbers, warnOfUnsetTime } from "./fit-checks.js";
import { GroupStatus } from "./group-status.js";
import { InputColumns } from "./input-columns.js";
import { KeyedState, requireSeparateKeys } from "./keyed-state.js";
import { followLabels } from "./label-tracking.js";
import { LivePath } from "./live-path.js";
import { Operator } from "./operator.js";
import { type Outline, outlineOf, withSteps } from "./outline.js";
import type { KeyFilter, Partition } from "./partition.js";
import { placeSteps } from "./placement.js";
import { pruneSteps } from "./pruning.js";
import { loadLabels, resultMarks, saveLabels, warnOfLabelLeaks } from "./result-marks.js";
import { Revisions } from "./revisions.js";
import { GroupTransfer } from "./saved-group.js";
import type { Blueprint } from "./step.js";
import { WarningLog } from "./warnings.js";

const savedRoot = v.looseObject({
  input: v.optional(v.unknown()),
  labels: v.optional(v.unknown()),
  lastRows: v.optional(v.unknown()),
  revisions: v.optional(v.unknown()),
});

/** What can be told of a feature before a fit. */
export function expectedOutline(blueprint: Blueprint): Outline {
  return outlineOf(new Operator(placeSteps(blueprint, new WarningLog())));
}

/** A fitted feature: its tree of operators, and what is known of its input. A first fit or a load makes a new one. */
export class Dataflow {
  readonly operators: readonly Operator[];
  readonly partitions: readonly Partition[];
  readonly status: GroupStatus;
  readonly keyedState: KeyedState;
  /** Undefined without `revisable`. */
  readonly revisions: Revisions | undefined;
  /** Whether the end of a live row may have groups to expire. */
  readonly expires: boolean;
  readonly marks: Marks;
  private livePath: LivePath | undefined = undefined;
  private groupTransfer: GroupTransfer | undefined = undefined;

  private constructor(
    readonly root: Operator,
    readonly outline: Outline,
    readonly input: InputColumns,
    readonly warnings: WarningLog,
    labels: LabelMarks,
  ) {
    this.marks = resultMarks(outline, labels);
    warnOfLabelLeaks(root, outline, labels);
    pruneSteps(root, outline);
    this.operators = withSteps(root);
    const partitions = this.operators.flatMap(({ partition, placement }) => [
      partition,
      placement.partitionAfter ?? partition,
    ]);
    this.partitions = [...new Set(partitions)];
    this.status = new GroupStatus(root, outline);
    const { keyed, lastRows } = this.status;
    const carried = [...this.operators.map(({ step }) => step.carried), ...(lastRows ? [lastRows] : [])];
    this.keyedState = new KeyedState(keyed.settings, this.partitions, carried);
    this.expires = this.partitions.some(({ expiry }) => expiry);
    this.revisions = this.createRevisions();
  }

  /** `result` is what `run` would return for the training rows. */
  static fit(blueprint: Blueprint, table: Table): { dataflow: Dataflow; result: Table } {
    const warnings = new WarningLog();
    const root = new Operator(placeSteps(blueprint, warnings));
    const expected = outlineOf(root);
    const call = new Call(undefined);
    const result = root.fit(table, call);
    const outline = outlineOf(root);
    const input = InputColumns.of(
      table,
      blueprint.facts.returnsInput,
      columnsReadByDefault(expected, outline),
    );
    const dataflow = new Dataflow(
      root,
      outline,
      input,
      warnings,
      followLabels(outline, table.marks.labels, table),
    );
    dataflow.status.keepLastRows(result, table, call);
    if (blueprint.facts.treatsFitRowsApart) dataflow.revisions?.seal(undefined);
    else dataflow.revisions?.record(table, call.schedule(root.partition, table));
    dataflow.endCall();
    warnOfUnsetTime(root, table);
    warnOfTextNumbers(root, expected, outline, table);
    return { dataflow, result };
  }

  static load(blueprint: Blueprint, saved: unknown): Dataflow {
    const { input, labels, lastRows, revisions, ...own } = readSaved(savedRoot, saved, "state");
    const warnings = new WarningLog();
    const root = new Operator(placeSteps(blueprint, warnings));
    warnings.whileLoading(() => root.load(own));
    const outline = outlineOf(root);
    const dataflow = warnings.whileLoading(
      () => new Dataflow(root, outline, InputColumns.load(input), warnings, loadLabels(outline, labels)),
    );
    dataflow.status.loadLastRows(lastRows);
    dataflow.revisions?.load(root.partition.list(), revisions);
    return dataflow;
  }

  /** The path of single rows; undefined where they go through as a batch of one. */
  get live(): LivePath | undefined {
    const { root, input } = this;
    if (root.blueprint.facts.needsTables || this.revisions) return undefined;
    if (this.livePath?.ignored !== input.ignored)
      this.livePath = new LivePath(root, this.outline, input, this.status.lastRows);
    return this.livePath;
  }

  /** Throws where no group has a state of its own. */
  get transfer(): GroupTransfer {
    const { operators, outline, status, keyedState, revisions } = this;
    if (this.groupTransfer) return this.groupTransfer;
    requireSeparateKeys(operators, status.keyed.settings, "no group has a state of its own");
    this.groupTransfer = new GroupTransfer(outline, status.keyed, keyedState, revisions);
    return this.groupTransfer;
  }

  /** A row that gives a column its first value needs the checks of a batch. */
  liveFor(row: RawRow): LivePath | undefined {
    return this.input.isDecidedBy(row) ? undefined : this.live;
  }

  /** Returns every column that the steps leave. */
  run(given: Table, journal: Journal, isLogged = true, into?: Frame): Table {
    const table = this.input.read(given, journal, this.root.placement.warn);
    // A step on whole tables may pass an array on under another name.
    const call = new Call(journal, false, this.root.blueprint.facts.needsTables ? undefined : into);
    const result = this.root.run(table, call);
    this.status.keepLastRows(result, table, call);
    if (isLogged) this.revisions?.record(table, call.schedule(this.root.partition, table));
    return result;
  }

  flush(journal: Journal): Table | undefined {
    const call = new Call(journal, true);
    const result = this.root.flush(undefined, call);
    if (result) this.status.keepLastRows(result, undefined, call);
    if (result) this.revisions?.seal(journal);
    return result;
  }

  /** After a call has succeeded. */
  endCall(): void {
    for (const partition of this.partitions) partition.endCall();
  }

  /** What the caller gets of a result. */
  toFrame(result: Table, into?: Frame): Frame {
    const table = result.marked(mergeMarks(result.marks, this.marks));
    const columns = this.input.returned(result, this.root.step.returned(result.names), into);
    return into ? into.overwrite(table, columns) : Frame.over(table, columns);
  }

  append(rows: Table, name: string | undefined): void {
    const tables = this.operators.flatMap(({ step }) => step.appendables);
    const chosen = tables.filter((table) => name === undefined || table.name === name);
    if (chosen.length === 1) {
      chosen[0].append(rows);
      return;
    }
    const reason =
      tables.length === 0
        ? "no step has a table to append to."
        : `name one of the joined tables: ${listNames(tables.map((table) => table.name))}.`;
    throw new NopeekError("INVALID_CALL", reason, { step: this.root.label });
  }

  reset(): void {
    for (const partition of this.partitions) partition.clear();
    for (const { step } of this.operators) step.reset();
  }

  save(keys?: KeyFilter): unknown {
    const { lastRows, keyed } = this.status;
    const revisions = this.revisions?.save(keyed.list(keys));
    return {
      ...this.root.save(keys),
      ...this.input.save(),
      labels: saveLabels(this.outline, this.marks.labels),
      lastRows: lastRows?.save(keyed.list(keys)),
      revisions,
    };
  }

  /** Bars that are closed together bring all rows of a time out at once; `update` by itself cannot. */
  warnOfSingleRow(): void {
    const first = this.operators.find(
      ({ steps, blueprint: { facts } }) =>
        steps.length === 0 && (facts.needsWholeTimes || facts.rows === "replaces"),
    );
    if (!first?.blueprint.facts.needsWholeTimes) return;
    const reason =
      "it compares the rows of one time, but update gives it one row alone, and the next of that time will be refused. Pass all rows of a time to transform.";
    first.placement.warn({ code: "PARTIAL_CROSS_SECTION", reason });
  }

  private createRevisions(): Revisions | undefined {
    const { root, operators } = this;
    const { revisable, time } = root.settings;
    const stating = operators.find(({ settings }) => settings.revisable !== revisable);
    if (stating) throw invalidOption('"revisable" belongs on the outermost pipeline.', stating.label);
    if (revisable === undefined) return undefined;
    if (time === undefined || root.partition !== this.status.keyed)
      throw invalidOption('"revisable" needs "time", and any "groupBy", beside it.', root.label);
    requireSeparateKeys(operators, root.settings, "one group's rows cannot be revised");
    return new Revisions(revisable, root.partition, this.keyedState, this);
  }
}
