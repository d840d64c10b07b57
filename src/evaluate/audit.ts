import { Feature } from "../engine/feature.js";
import { labelTiming, markOfTarget } from "../engine/label-timing.js";
import { locate, NopeekError } from "../errors.js";
import { type Cell, type Column, isMissing } from "../frame/cells.js";
import { type Data, Frame, toTable } from "../frame/frame.js";
import { missingColumn } from "../frame/patterns.js";
import { ascendingOrder } from "../math/order.js";
import { indices, type Random, seededRandom } from "../math/random.js";
import { count, number } from "../options/option.js";
import { type GivenOptions, invalidOption, type ParsedOptions, parseOptions } from "../options/parse.js";
import { show } from "../wording.js";
import { NO_ROW } from "./alignment.js";
import { ALTERATIONS, type Alteration, altered, isSortedText } from "./alterations.js";
import { type Change, Comparison } from "./comparison.js";
import { chooseCuts } from "./cuts.js";
import { takeRows } from "./rows.js";
import { type AsyncAuditSubject, type AuditSubject, prepareSubject, type Subject } from "./subject.js";
import { findCopy } from "./target-copy.js";
import { ROLE_OPTIONS, type Roles, roleNames, rolesOf, Timeline } from "./timeline.js";
import { runAsync, runNow, type Work } from "./work.js";

const AUDIT_OPTIONS = {
  ...ROLE_OPTIONS,
  /** The most points at which later rows are cut and altered. Default 64. */
  cuts: count("The most points at which later rows are cut and altered.", { default: 64 }),
  /** The relative change of a value that still counts as rounding. Default 1e-11. */
  tolerance: number("The relative change that counts as rounding.", { min: 0, below: 1, default: 1e-11 }),
  /** The correlation from which a column counts as a copy of the target. Default 0.98. */
  copyThreshold: number("The correlation of a copy of the target.", { above: 0, max: 1, default: 0.98 }),
  /** Seeds the cuts and the altered values. Default 0. */
  seed: count("Seeds the cuts and the altered values.", { min: 0, default: 0 }),
};

export type AuditOptions = GivenOptions<typeof AUDIT_OPTIONS>;

export interface Leak {
  readonly column: string;
  /** The earliest row on which it showed: of the data, or of the output where that has rows of its own. */
  readonly row: number;
  /** The column depends on later rows, nearly repeats the target, or depends on a label that is not yet known. */
  readonly kind: "future" | "copy" | "label";
  /** The evidence, as a sentence. */
  readonly message: string;
}

export interface AuditResult {
  /** At most one for each column, in the output's order. */
  readonly leaks: Leak[];
  /** The runs on cut or altered rows that were compared. */
  readonly probes: number;
  /** The runs in which the subject threw, as it may on very few rows or on values out of its range. */
  readonly skipped: number;
}

/**
 * Finds the columns that see the future or the target. It cuts and alters the later rows at many points, and
 * checks that the earlier rows' values stay as they were. A feature or pipeline is tested on a fresh copy, with
 * what it learns frozen by a first fit. A function is called anew each time, so all that it computes counts.
 * With an asynchronous function the result is a promise.
 */
export function auditLeakage(
  subject: AsyncAuditSubject,
  data: Data,
  options?: AuditOptions,
): Promise<AuditResult>;
export function auditLeakage(subject: AuditSubject, data: Data, options?: AuditOptions): AuditResult;
export function auditLeakage(
  subject: AuditSubject | AsyncAuditSubject,
  data: Data,
  options?: AuditOptions,
): AuditResult | Promise<AuditResult> {
  const work = audit(subject, data, options);
  return runNow(work, (pending) => runAsync(work, pending));
}

function* audit(
  given: AuditSubject | AsyncAuditSubject,
  input: Data,
  stated: AuditOptions | undefined,
): Work<AuditResult> {
  try {
    const options = parseOptions(AUDIT_OPTIONS, stated, "auditLeakage");
    const roles = rolesOf(options, given instanceof Feature ? given : undefined);
    const data = withTargetMarked(Frame.from(input), roles);
    const timeline = new Timeline(toTable(data), roles);
    if (timeline.moments.length < 2)
      throw new NopeekError("INVALID_DATA", "it needs rows of at least two times, to cut between them.");
    const subject = yield* prepareSubject(given, data, roles, timeline);
    return yield* new Audit(subject, data, roles, timeline, options).run();
  } catch (error) {
    throw locate(error, { step: "auditLeakage" });
  }
}

function withTargetMarked(data: Frame, roles: Roles): Frame {
  if (roles.target === undefined) return data;
  const mark = markOfTarget(roles, data.marks.labels);
  if (typeof mark.delay === "string" && roles.time === undefined)
    throw invalidOption('a label delay that is a duration needs "time" as well.');
  const labels = new Map(data.marks.labels).set(roles.target, mark);
  return Frame.over(
    toTable(data).marked({ ...data.marks, labels }),
    new Map(data.names.map((name) => [name, data.column(name)])),
  );
}

class Audit {
  /** For each label column of the data, from when each row's is known. */
  private readonly knownAt: ReadonlyMap<string, Float64Array>;
  private readonly random: Random;
  /** The data in the subject's order, and the columns of it that may be altered. */
  private readonly input: Frame;
  private readonly alterable: readonly string[];
  /** The output's rows by time, and its columns under test. */
  private readonly outputOrder: Int32Array;
  private readonly audited: readonly string[];
  private readonly comparison: Comparison;
  private readonly found = { future: new Map<string, Leak>(), label: new Map<string, Leak>() };
  private probes = 0;
  private readonly failures: unknown[] = [];

  constructor(
    private readonly subject: Subject,
    private readonly data: Frame,
    private readonly roles: Roles,
    private readonly timeline: Timeline,
    private readonly options: ParsedOptions<typeof AUDIT_OPTIONS>,
  ) {
    const marks = [...data.marks.labels].filter(([name]) => data.names.includes(name));
    this.knownAt = new Map(
      marks.map(([name, mark]) => [name, labelTiming(toTable(data), mark, roles).knownAt]),
    );
    this.random = seededRandom(options.seed);
    const { output, alignment, rows, orderedBy } = this.subject;
    const { target } = this.roles;
    if (target !== undefined && ![...data.names, ...output.names].includes(target))
      throw missingColumn(target, data.names);
    this.input = takeRows(data, rows);
    this.alterable = data.names.filter(
      (name) => !orderedBy.includes(name) && !isSortedText(data.column(name)),
    );
    this.outputOrder = alignment.times ? ascendingOrder(alignment.times) : indices(output.length);
    this.audited = output.names.filter((name) => name !== target);
    this.comparison = new Comparison(output, this.audited, options.tolerance);
  }

  *run(): Work<AuditResult> {
    yield* this.requireRepeatable();
    const cuts = chooseCuts(this.data, this.timeline, this.options.cuts, this.random);
    for (const cut of cuts) yield* this.probeAt(cut);
    if (this.probes === 0) throw this.failures[0];
    const copies = this.copies();
    const { future, label } = this.found;
    const leaks = this.audited.flatMap(
      (name) => future.get(name) ?? copies.get(name) ?? label.get(name) ?? this.trackedLeak(name),
    );
    return { leaks, probes: this.probes, skipped: this.failures.length };
  }

  private *requireRepeatable(): Work<void> {
    const { alignment, rows, run } = this.subject;
    const again = yield* run(this.input.slice());
    const [change] = this.comparison.changes(again, this.outputOrder, alignment.find(again, rows));
    if (!change) return;
    const reason =
      "two calls on the same rows gave different values, so no change can be traced to later rows. Seed what is random, and keep no state between calls.";
    throw new NopeekError("INVALID_CALL", reason, { column: change.column });
  }

  /** Tests that the rows up to a time owe nothing to those after it, nor to labels that are not known by then. */
  private *probeAt(cut: number): Work<void> {
    const { rows, alignment } = this.subject;
    const { times } = this.timeline;
    const where = (test: (time: number) => boolean): Int32Array =>
      indices(rows.length).filter((at) => test(times[rows[at]]));
    const early = where((time) => time <= cut);
    const shorter = yield* this.attempt(takeRows(this.input, early));
    const settled = this.outputOrder.filter((row) =>
      alignment.times ? alignment.times[row] <= cut : row < (shorter?.length ?? 0),
    );
    if (shorter) {
      const places = alignment.find(
        shorter,
        early.map((at) => rows[at]),
      );
      // A row that has not come out yet, such as an open bar, is no leak.
      const delivered = settled.filter((row) => places[row] !== NO_ROW);
      this.note("future", this.comparison.changes(shorter, delivered, places), "later rows are cut off");
    }

    const later = where((time) => time > cut);
    for (const alteration of ALTERATIONS)
      this.note(
        "future",
        yield* this.changesWith(this.alterable, later, alteration, settled),
        "later rows change",
      );

    for (const [label, knownAt] of this.knownAt) {
      const unknown = early.filter((at) => knownAt[rows[at]] > cut);
      const changes = yield* this.changesWith(
        [label],
        unknown,
        this.random() < 0.5 ? "raise" : "lower",
        settled,
      );
      const isDelayed = unknown.some((at) => times[rows[at]] < cut);
      const cause = isDelayed
        ? `values of ${show(label)} change that are not yet known`
        : "the label of its own time changes";
      this.note(
        "label",
        changes.filter(({ column }) => !this.knownAt.has(column)),
        cause,
      );
    }
  }

  /** What changes in the `settled` rows of the output, when some rows of some columns are altered. */
  private *changesWith(
    names: readonly string[],
    altering: Int32Array,
    alteration: Alteration,
    settled: Int32Array,
  ): Work<Change[]> {
    const output = yield* this.attempt(altered(this.input, names, altering, alteration, this.random));
    if (!output) return [];
    const places = this.subject.alignment.find(output, this.subject.rows);
    // Rows paired by position are all lost once an altered one is filtered out, which proves nothing.
    return places.every((place) => place === NO_ROW) ? [] : this.comparison.changes(output, settled, places);
  }

  /** A leak that the feature has traced itself, although no probe has shown it. */
  private trackedLeak(column: string): Leak[] {
    const reason = this.subject.leaks.get(column);
    if (reason === undefined) return [];
    const cells = this.subject.trainingOutput.column(column);
    const row = this.reportedRow(this.outputOrder.find((at) => !isMissing(cells[at])) ?? 0);
    return [{ column, row, kind: "label", message: reason[0].toUpperCase() + reason.slice(1) }];
  }

  private *attempt(input: Frame): Work<Frame | undefined> {
    try {
      const output = yield* this.subject.run(input);
      this.probes++;
      return output;
    } catch (error) {
      this.failures.push(error);
      return undefined;
    }
  }

  /** The cuts come in rising order, so a column's first finding is kept. */
  private note(kind: "future" | "label", changes: readonly Change[], cause: string): void {
    for (const { column, row, value, changedTo } of changes) {
      if (this.found[kind].has(column)) continue;
      const message = `${show(value)} becomes ${show(changedTo)} when ${cause}.`;
      this.found[kind].set(column, { column, row: this.reportedRow(row), kind, message });
    }
  }

  private reportedRow(outputRow: number): number {
    const source = this.subject.alignment.sources[outputRow];
    return source === NO_ROW ? outputRow : source;
  }

  private copies(): Map<string, Leak> {
    const { target } = this.roles;
    if (target === undefined) return new Map();
    const { trainingOutput: output, alignment } = this.subject;
    const labels: Column = output.names.includes(target)
      ? output.column(target)
      : Array.from(alignment.sources, (row): Cell => this.data.column(target)[row] ?? null);
    const groupBy = this.roles.groupBy.filter((name) => output.names.includes(name));
    const groups =
      groupBy.length > 0
        ? new Timeline(toTable(output), { ...this.roles, time: undefined, groupBy }).groups
        : alignment.sources.map((row) => this.timeline.groups[row] ?? 0);
    const reserved = roleNames(this.roles);
    const copies = new Map<string, Leak>();
    for (const column of output.names.filter((name) => !reserved.includes(name))) {
      const copy = findCopy(
        output.column(column),
        labels,
        this.outputOrder,
        groups,
        this.options.copyThreshold,
      );
      if (!copy) continue;
      const message = `It nearly repeats the target ${show(target)}: their correlation is ${copy.correlation.toFixed(4)}.`;
      copies.set(column, { column, row: this.reportedRow(copy.row), kind: "copy", message });
    }
    return copies;
  }
}
