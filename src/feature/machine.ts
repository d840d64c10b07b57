import { locate, NopeekError } from "../errors.js";
import { Frame, type Row } from "../frame/frame.js";
import { isPattern } from "../frame/patterns.js";
import { readTable } from "../frame/read.js";
import type { Table } from "../frame/table.js";
import { Journal } from "../state/journal.js";
import { noInverse } from "../step/inverse.js";
import { NUMBER_CELL, type NumberShortcut } from "../step/number-shortcut.js";
import { listNames } from "../wording.js";
import { type GroupKey, GroupQueries } from "./group-queries.js";
import type { Blueprint, Outline, RawRow, Runner } from "./runner.js";
import { rootScope } from "./scope.js";

export type RowListener = (row: Row) => void;

/** The life of one feature: unfitted, then fitted, with every call all or nothing. */
export class Machine {
  runner: Runner | undefined = undefined;
  private cachedOutline: Outline | undefined = undefined;
  private listeners: readonly RowListener[] = [];
  private isBusy = false;
  private shortcut: NumberShortcut | undefined = undefined;
  /** What `update` hands a number to: the shortcut whenever it may be taken. */
  numberPath: { advance(): void } = this;

  constructor(readonly blueprint: Blueprint) {}

  get outline(): Outline {
    this.cachedOutline ??=
      this.runner?.outline(() => 1) ?? this.blueprint.outline(rootScope(this.blueprint), () => 1);
    return this.cachedOutline;
  }

  get groups(): GroupQueries | undefined {
    return this.runner && new GroupQueries(this.runner);
  }

  load(saved: unknown): void {
    this.install(this.blueprint.load(saved, rootScope(this.blueprint)));
  }

  listen(listener: RowListener): () => void {
    const entry: RowListener = (row) => listener(row);
    this.setListeners([...this.listeners, entry]);
    return () => this.setListeners(this.listeners.filter((other) => other !== entry));
  }

  /** The new runner replaces the old only once it has worked through all rows. */
  fit(table: Table): Frame {
    this.requireIdle();
    const { runner, table: result } = this.blueprint.fit(table, rootScope(this.blueprint));
    const frame = Frame.over(result, runner.present(result));
    this.install(runner);
    return frame;
  }

  transform(table: Table, isPreview: boolean): Frame {
    const runner = this.requireRunner();
    return this.transact(isPreview, (journal) => this.deliver(runner, runner.run(table, journal), isPreview));
  }

  /**
   * A call whose rows are worked through elsewhere. Nothing may change the feature until `work` is done; what
   * it gives then takes the results in. With another runner than the present one, it is a first fit.
   */
  async delegate(runner: Runner, work: () => Promise<(journal: Journal) => Table>): Promise<Frame> {
    this.requireIdle();
    this.isBusy = true;
    this.chooseNumberPath();
    let takeIn: (journal: Journal) => Table;
    try {
      takeIn = await work();
    } finally {
      this.isBusy = false;
      this.chooseNumberPath();
    }
    const isSilent = runner !== this.runner;
    const frame = this.transact(false, (journal) => this.deliver(runner, takeIn(journal), isSilent));
    this.install(runner);
    return frame;
  }

  flush(): Frame {
    const runner = this.requireRunner();
    return this.transact(false, (journal) => {
      const result = runner.flush?.(journal);
      return result ? this.deliver(runner, result, false) : Frame.from([]);
    });
  }

  append(rows: Table, name: string | undefined): void {
    this.requireIdle();
    const { appenders = [] } = this.requireRunner();
    const chosen = appenders.filter((appender) => name === undefined || appender.name === name);
    if (chosen.length !== 1) {
      const names = listNames(appenders.map((appender) => appender.name));
      const reason =
        appenders.length === 0
          ? "no step has a table to append to."
          : `name one of the joined tables: ${names}.`;
      throw new NopeekError("INVALID_CALL", reason, { step: this.blueprint.type });
    }
    chosen[0].append(rows);
  }

  invert(table: Table): Frame {
    const runner = this.requireRunner();
    return this.transact(true, (journal) => {
      if (!runner.invert) throw noInverse();
      return Frame.over(table, runner.invert(table, journal));
    });
  }

  /** Null if the row brought no row out; the last, if it brought out several. */
  updateRow(row: RawRow, isPreview: boolean): Row | null {
    if (!this.runner && !isPreview) return this.start(row, () => this.updateRow(row, false));
    const runner = this.requireRunner();
    if (this.blueprint.worksOnTables || !hasRowPath(runner)) {
      return (
        this.transform(readTable([row]), isPreview)
          .slice(-1)
          .toRows()[0] ?? null
      );
    }
    if (!isPreview && this.cannotFail(runner, row)) return runner.presentRow(row, undefined);
    return this.transact(isPreview, (journal) => {
      const result = runner.presentRow(row, journal);
      if (!isPreview) this.announce(result);
      return result;
    });
  }

  /** Replaces the number in `NUMBER_CELL` by its output, the long way. */
  advance(): void {
    NUMBER_CELL[0] = this.updateNumber(NUMBER_CELL[0], false);
    this.shortcut ??= this.runner?.createShortcut?.();
    this.chooseNumberPath();
  }

  reset(group: GroupKey | undefined): void {
    this.requireIdle();
    this.groups?.reset(group);
    this.install(this.runner);
  }

  updateNumber(value: number, isPreview: boolean): number {
    const { inputs, outputs } = this.outline;
    const named = inputs.filter(({ name }) => this.runner || !isPattern(name)).map(({ name }) => name);
    const row = { [named[0] ?? "value"]: value };
    if (!this.runner && !isPreview && named.length <= 1)
      return this.start(row, () => this.updateNumber(value, false));
    if (named.length > 1 || (this.runner && outputs.length !== 1)) {
      const writes = listNames(outputs.map(({ name }) => name));
      const reason = `a bare number needs one input and one output, but this reads ${listNames(named)} and writes ${writes}. Pass a row object.`;
      throw new NopeekError("INVALID_CALL", reason, { step: this.blueprint.type });
    }
    return Number(this.updateRow(row, isPreview)?.[outputs[0]?.name]);
  }

  /** A listener may read the feature, but a change from within a call could not be rolled back with it. */
  private requireIdle(): void {
    if (!this.isBusy) return;
    const reason =
      "a feature cannot be changed during one of its own calls: by its listener, or while workers have its rows.";
    throw new NopeekError("INVALID_CALL", reason, { step: this.blueprint.type });
  }

  /** Binds the columns of a first row, and then lets `update` run it as it will all others. */
  private start<Result>(row: RawRow, update: () => Result): Result {
    if (this.blueprint.learns) throw this.notFitted("it learns from data, so call fit() first.");
    const { runner } = this.blueprint.fit(readTable([row]), rootScope(this.blueprint));
    for (const groups of runner.allGroups) groups.forget();
    this.install(runner);
    try {
      return update();
    } catch (error) {
      this.install(undefined);
      throw error;
    }
  }

  /** Such a row needs no checkpoint: whatever can still go wrong does so before anything changes. */
  private cannotFail(runner: Runner, row: RawRow): boolean {
    if (!runner.isInfallible || this.listeners.length > 0 || this.isBusy) return false;
    const { inputs } = this.outline;
    for (let position = 0; position < inputs.length; position++) {
      const { name, kind } = inputs[position];
      if (kind === "number" && typeof row[name] !== "number") return false;
      if (kind === "category" && typeof row[name] !== "string" && typeof row[name] !== "number") return false;
    }
    return true;
  }

  private transact<Result>(isPreview: boolean, work: (journal: Journal) => Result): Result {
    if (!isPreview) this.requireIdle();
    const journal = new Journal();
    const wasBusy = this.isBusy;
    this.isBusy = true;
    this.chooseNumberPath();
    try {
      const result = work(journal);
      if (isPreview) journal.rollBack();
      return result;
    } catch (error) {
      journal.rollBack();
      throw locate(error, { step: this.blueprint.type });
    } finally {
      this.isBusy = wasBusy;
      this.chooseNumberPath();
    }
  }

  private deliver(runner: Runner, result: Table, isSilent: boolean): Frame {
    const frame = Frame.over(result, runner.present(result));
    if (!isSilent && this.listeners.length > 0) for (const row of frame.toRows()) this.announce(row);
    return frame;
  }

  private announce(row: Row): void {
    for (const listener of this.listeners) listener(row);
  }

  private install(runner: Runner | undefined): void {
    this.runner = runner;
    this.cachedOutline = undefined;
    this.shortcut = undefined;
    this.chooseNumberPath();
  }

  private setListeners(listeners: readonly RowListener[]): void {
    this.listeners = listeners;
    this.chooseNumberPath();
  }

  private chooseNumberPath(): void {
    this.numberPath = this.shortcut && this.listeners.length === 0 && !this.isBusy ? this.shortcut : this;
  }

  private requireRunner(): Runner {
    if (this.runner) return this.runner;
    throw this.notFitted(this.blueprint.learns ? "call fit() first." : "call fit() or update() first.");
  }

  private notFitted(advice: string): NopeekError {
    return new NopeekError("NOT_FITTED", `the feature is not fitted: ${advice}`, {
      step: this.blueprint.type,
    });
  }
}

function hasRowPath(runner: Runner): runner is Runner & Required<Pick<Runner, "presentRow">> {
  return runner.presentRow !== undefined;
}
