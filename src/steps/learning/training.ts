import { timeOrder } from "../../engine/arrangement.js";
import type { Group, Schedule } from "../../engine/groups.js";
import { type LabelTiming, labelTiming, latestMark, markOfTarget } from "../../engine/label-timing.js";
import { isNumeric } from "../../frame/cells.js";
import { classCodes, factorize } from "../../frame/labels.js";
import type { Table } from "../../frame/table.js";
import { EMPTY } from "../../math/arrays.js";
import { pickNumbers } from "../../math/pick.js";
import type { Settings } from "../../options/settings.js";
import { pickRows, type Sample, splitByGroup } from "./sample.js";

/** The rows that one model is learned from. */
export interface TrainingPart {
  readonly sample: Sample;
  /** The input row of each row of the sample. */
  readonly inputRows: Int32Array;
  /** By row of the sample. Set where the labels have a delay. */
  readonly timing: LabelTiming | undefined;
  /** Set where groups learn apart. */
  readonly group?: Group;
}

/** The training rows as learning sees them. Each call gives a copy, since `learn` may change what it is given. */
export class Training {
  readonly isPerGroup: boolean;
  readonly targetIsText: boolean;
  private readonly inputRows: Int32Array;
  private readonly target: Float64Array;
  private readonly timing: LabelTiming | undefined;
  private readonly classes: Sample["classes"];

  constructor(
    private readonly table: Table,
    private readonly schedule: Schedule,
    settings: Settings,
    targetKind: "unread" | "numbers" | "numbersOrClasses",
  ) {
    const { learnPerGroup, groupBy, target } = settings;
    this.timing = targetKind === "unread" ? undefined : timingOf(table, settings);
    this.isPerGroup = learnPerGroup && groupBy.length > 0;
    this.inputRows = timeOrder(schedule, table.length);
    this.targetIsText =
      targetKind === "numbersOrClasses" && target !== undefined && !isNumeric(table.raw(target));
    if (targetKind === "unread" || target === undefined) this.target = EMPTY;
    else if (this.targetIsText) {
      const factors = factorize(table.raw(target));
      this.target = classCodes(factors);
      this.classes = factors.labels;
    } else this.target = table.numbers(target);
  }

  pooled(inputs: readonly Float64Array[]): Sample {
    const { length } = this.table;
    const { times = EMPTY, codes: groups = new Int32Array(length) } = this.schedule;
    const sample = pickRows(
      { length, inputs, target: this.target, classes: this.classes, times, groups },
      this.inputRows,
    );
    const timing = this.timingOfRows(this.inputRows);
    if (!timing) return sample;
    // A label that is not known when the training rows end would tell later rows their own future.
    const end = timing.now[length - 1];
    return {
      ...sample,
      target: sample.target.map((label, at) => (timing.knownAt[at] <= end ? label : Number.NaN)),
    };
  }

  /** Each group's rows where groups learn apart, and otherwise all rows as one part. */
  parts(inputs: readonly Float64Array[]): TrainingPart[] {
    const { inputRows, schedule } = this;
    const sample = this.pooled(inputs);
    if (!this.isPerGroup) return [{ sample, inputRows, timing: this.timingOfRows(inputRows) }];
    return splitByGroup(sample).map(({ part, rows }) => {
      const own = rows.map((position) => inputRows[position]);
      return {
        sample: part,
        inputRows: own,
        timing: this.timingOfRows(own),
        group: schedule.groups[part.groups[0]],
      };
    });
  }

  private timingOfRows(rows: Int32Array): LabelTiming | undefined {
    const { timing } = this;
    return timing && { now: pickNumbers(timing.now, rows), knownAt: pickNumbers(timing.knownAt, rows) };
  }
}

/** Undefined without a delay, or with one that these rows cannot measure. */
function timingOf(table: Table, settings: Settings): LabelTiming | undefined {
  const { target } = settings;
  const { labels } = table.marks;
  // A target that an earlier step wrote may come from any of the marked labels.
  const sources = target !== undefined && !labels.has(target) && table.made(target) ? labels.values() : [];
  const mark = latestMark([...sources, markOfTarget(settings, labels)]);
  const isMeasurable =
    typeof mark.delay === "string" ? settings.time !== undefined : Number.isFinite(mark.delay);
  return isMeasurable ? labelTiming(table, mark, settings) : undefined;
}
