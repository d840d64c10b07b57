import { locate, NopeekError } from "../errors.js";
import { numberOrNaN } from "../frame/cells.js";
import { Frame, type Row } from "../frame/frame.js";
import { isPattern } from "../frame/patterns.js";
import type { RawRow } from "../frame/raw-row.js";
import { readTable } from "../frame/read.js";
import type { Table } from "../frame/table.js";
import { Journal } from "../state/journal.js";
import { listNames } from "../wording.js";
import { Dataflow, expectedOutline } from "./dataflow.js";
import type { GroupKey } from "./group-status.js";
import type { NumberArray } from "./into.js";
import type { LivePath, NumberPath } from "./live-path.js";
import type { Outline } from "./outline.js";
import type { SavedGroup } from "./saved-group.js";
import type { Blueprint } from "./step.js";
import { WarningPrinter } from "./warnings.js";

type RowListener = (row: Row) => void;

/** Runs one feature or pipeline: unfitted, then fitted, with every call all or nothing. */
export class Executor implements NumberPath {
  dataflow: Dataflow | undefined = undefined;
  readonly printer = new WarningPrinter();
  readonly cell = new Float64Array(1);
  /** What `update` hands a number to: the shortcut whenever it may be taken. */
  numberPath: NumberPath = this;
  private shortcut: NumberPath | undefined = undefined;
  private expected: Outline | undefined = undefined;
  private listeners: readonly RowListener[] = [];
  private isBusy = false;

  constructor(readonly blueprint: Blueprint) {}

  get outline(): Outline {
    if (this.dataflow) return this.dataflow.outline;
    this.expected ??= expectedOutline(this.blueprint);
    return this.expected;
  }

  load(saved: unknown): void {
    this.install(this.labelled(() => Dataflow.load(this.blueprint, saved)));
  }

  listen(listener: RowListener): () => void {
    const entry: RowListener = (row) => listener(row);
    this.setListeners([...this.listeners, entry]);
    return () => this.setListeners(this.listeners.filter((other) => other !== entry));
  }

  /** The new dataflow replaces the old only once it has worked through all rows. */
  fit(table: Table): Frame {
    this.requireIdle();
    const { dataflow, result } = Dataflow.fit(this.blueprint, table);
    const frame = dataflow.toFrame(result);
    this.install(dataflow);
    this.printer.printNew(dataflow.warnings);
    return frame;
  }

  transform(table: Table, isPreview: boolean, into?: Frame): Frame {
    const dataflow = this.requireFitted();
    return this.transact(dataflow, isPreview, (journal) =>
      this.deliver(dataflow, dataflow.run(table, journal, !isPreview, into), isPreview, into),
    );
  }

  /**
   * A call whose rows are worked through elsewhere. Nothing may change the feature until `work` is done; what
   * it gives then takes the results in. With another dataflow than the present one, it is a first fit.
   */
  async delegate(dataflow: Dataflow, work: () => Promise<(journal: Journal) => Table>): Promise<Frame> {
    this.requireIdle();
    this.setBusy(true);
    let takeIn: (journal: Journal) => Table;
    try {
      takeIn = await work();
    } finally {
      this.setBusy(false);
    }
    const isFit = dataflow !== this.dataflow;
    const frame = this.transact(dataflow, false, (journal) => this.deliver(dataflow, takeIn(journal), isFit));
    this.install(dataflow);
    return frame;
  }

  flush(): Frame {
    const dataflow = this.requireFitted();
    return this.transact(dataflow, false, (journal) => {
      const result = dataflow.flush(journal);
      return result ? this.deliver(dataflow, result, false) : Frame.from([]);
    });
  }

  append(rows: Table, name: string | undefined): void {
    this.requireIdle();
    this.requireFitted().append(rows, name);
  }

  invert(table: Table): Frame {
    const dataflow = this.requireFitted();
    return this.transact(dataflow, true, (journal) => {
      const inputs = dataflow.root.step.invert(table, journal);
      if (inputs) return Frame.over(table, inputs);
      throw this.invalidCall("this feature's outputs cannot be turned back into its inputs.");
    });
  }

  /** Null if the row brought no row out; the last, if it brought out several. */
  updateRow(row: RawRow, isPreview: boolean): Row | null {
    const { dataflow } = this;
    if (!dataflow) return this.start(row, isPreview, () => this.updateRow(row, isPreview));
    const live = dataflow.liveFor(row);
    if (live && !isPreview && this.needsNoJournal(live, row)) {
      const result = live.run(row, undefined);
      this.endRow(dataflow);
      return result;
    }
    return this.transact(dataflow, isPreview, (journal) => {
      if (!live) {
        dataflow.warnOfSingleRow();
        const frame = this.deliver(dataflow, dataflow.run(readTable([row]), journal, !isPreview), isPreview);
        return frame.slice(-1).toRows()[0] ?? null;
      }
      const result = live.run(row, journal);
      if (!isPreview) this.announce(result);
      return result;
    });
  }

  /** `updateRow`, with the outputs as numbers. False if the row brought no row out. */
  updateInto(row: RawRow, into: NumberArray): boolean {
    const { dataflow } = this;
    if (!dataflow) return this.start(row, false, () => this.updateInto(row, into));
    const { outputs } = dataflow.outline;
    if (into.length !== outputs.length)
      throw this.invalidCall(
        `"into" has room for ${into.length} numbers, but there are ${outputs.length} outputs.`,
      );
    const live = dataflow.liveFor(row);
    if (live && this.needsNoJournal(live, row) && live.runInto(row, into)) {
      this.endRow(dataflow);
      return true;
    }
    const result = this.updateRow(row, false);
    if (result) into.set(outputs.map(({ name }) => numberOrNaN(result[name])));
    return result !== null;
  }

  /** Replaces the number in `cell` by its output, as a row. */
  advance(): void {
    this.cell[0] = this.updateNumber(this.cell[0], false);
    this.shortcut ??= this.dataflow?.live?.numberPath();
    this.chooseNumberPath();
  }

  updateNumber(value: number, isPreview: boolean): number {
    const { inputs, outputs } = this.outline;
    const named = inputs.filter(({ name }) => this.dataflow || !isPattern(name)).map(({ name }) => name);
    const row = { [named[0] ?? "value"]: value };
    if (!this.dataflow && named.length <= 1)
      return this.start(row, isPreview, () => this.updateNumber(value, isPreview));
    if (named.length > 1 || outputs.length !== 1) {
      const writes = listNames(outputs.map(({ name }) => name));
      throw this.invalidCall(
        `a bare number needs one input and one output, but this reads ${listNames(named)} and writes ${writes}. Pass a row object.`,
      );
    }
    return Number(this.updateRow(row, isPreview)?.[outputs[0].name]);
  }

  reset(key: GroupKey | undefined): void {
    this.requireIdle();
    const { dataflow } = this;
    if (!dataflow || key === undefined) dataflow?.reset();
    else
      this.transact(dataflow, false, (journal) =>
        dataflow.keyedState.remove(dataflow.status.keyOf(key), journal),
      );
    this.install(dataflow);
  }

  revise(row: RawRow): Frame {
    const dataflow = this.requireFitted();
    const { revisions } = dataflow;
    if (!revisions)
      throw this.invalidCall(
        'revise needs the option "revisable": how many rows, or how long, it can reach back.',
      );
    return this.transact(dataflow, false, (journal) => dataflow.toFrame(revisions.revise(row, journal)));
  }

  valuesAt(key: GroupKey | undefined, time: unknown): Record<string, number> {
    const dataflow = this.requireFitted();
    return this.transact(dataflow, true, (journal) => dataflow.status.valuesAt(key, time, journal));
  }

  saveGroup(key: GroupKey): SavedGroup | null {
    const dataflow = this.requireFitted();
    return this.labelled(() => dataflow.transfer.save(dataflow.status.keyOf(key)));
  }

  loadGroup(key: GroupKey, saved: unknown): void {
    const dataflow = this.requireFitted();
    this.transact(dataflow, false, (journal) =>
      dataflow.transfer.load(dataflow.status.keyOf(key), saved, journal),
    );
    this.install(dataflow);
  }

  private needsNoJournal(live: LivePath, row: RawRow): boolean {
    return !this.isBusy && this.listeners.length === 0 && live.cannotFail(row);
  }

  private endRow(dataflow: Dataflow): void {
    if (dataflow.expires) dataflow.endCall();
    this.printer.printNew(dataflow.warnings);
  }

  /** Binds the columns of a first row, and then lets `update` run it as it will all others. */
  private start<Result>(row: RawRow, isPreview: boolean, update: () => Result): Result {
    if (this.blueprint.facts.learns) throw this.notFitted("it learns from data, so call fit() first.");
    this.requireIdle();
    const { dataflow } = Dataflow.fit(this.blueprint, readTable([row]));
    dataflow.reset();
    this.install(dataflow);
    try {
      const result = update();
      if (isPreview) this.install(undefined);
      return result;
    } catch (error) {
      this.install(undefined);
      throw error;
    }
  }

  private transact<Result>(
    dataflow: Dataflow,
    isPreview: boolean,
    work: (journal: Journal) => Result,
  ): Result {
    if (!isPreview) this.requireIdle();
    const journal = new Journal();
    journal.record(dataflow.warnings.checkpoint());
    const wasBusy = this.isBusy;
    this.setBusy(true);
    let result: Result;
    try {
      result = this.labelled(() => work(journal));
    } catch (error) {
      journal.rollBack();
      throw error;
    } finally {
      this.setBusy(wasBusy);
    }
    if (isPreview) {
      journal.rollBack();
    } else {
      journal.commit();
      dataflow.endCall();
      this.printer.printNew(dataflow.warnings);
    }
    return result;
  }

  private deliver(dataflow: Dataflow, result: Table, isSilent: boolean, into?: Frame): Frame {
    const frame = dataflow.toFrame(result, into);
    if (!isSilent && this.listeners.length > 0) for (const row of frame.toRows()) this.announce(row);
    return frame;
  }

  private announce(row: Row): void {
    for (const listener of this.listeners) listener(row);
  }

  private install(dataflow: Dataflow | undefined): void {
    this.dataflow = dataflow;
    this.shortcut = undefined;
    this.chooseNumberPath();
  }

  private setListeners(listeners: readonly RowListener[]): void {
    this.listeners = listeners;
    this.chooseNumberPath();
  }

  private setBusy(isBusy: boolean): void {
    this.isBusy = isBusy;
    this.chooseNumberPath();
  }

  private chooseNumberPath(): void {
    this.numberPath = this.shortcut && this.listeners.length === 0 && !this.isBusy ? this.shortcut : this;
  }

  /** A listener may read the feature, but a change from within a call could not be rolled back with it. */
  private requireIdle(): void {
    if (!this.isBusy) return;
    throw this.invalidCall(
      "a feature cannot be changed during one of its own calls: by its listener, or while workers have its rows.",
    );
  }

  private requireFitted(): Dataflow {
    if (this.dataflow) return this.dataflow;
    throw this.notFitted(this.blueprint.facts.learns ? "call fit() first." : "call fit() or update() first.");
  }

  private labelled<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw locate(error, { step: this.blueprint.type });
    }
  }

  private notFitted(advice: string): NopeekError {
    return new NopeekError("NOT_FITTED", `the feature is not fitted: ${advice}`, {
      step: this.blueprint.type,
    });
  }

  private invalidCall(reason: string): NopeekError {
    return new NopeekError("INVALID_CALL", reason, { step: this.blueprint.type });
  }
}
