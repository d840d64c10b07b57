import { timeOrder } from "../../engine/arrangement.js";
import type { Group } from "../../engine/groups.js";
import type { Schedule } from "../../engine/partition.js";
import { isNumeric } from "../../frame/cells.js";
import { classCodes, factorize } from "../../frame/labels.js";
import type { Table } from "../../frame/table.js";
import { EMPTY } from "../../math/arrays.js";
import type { Settings } from "../../options/settings.js";
import { type LabelDelay, withKnownLabels } from "./label-delay.js";
import { pickRows, type Sample, splitByGroup } from "./sample.js";

/** The rows that one model is learned from. */
export interface TrainingPart {
  readonly sample: Sample;
  /** The input row of each row of the sample. */
  readonly inputRows: Int32Array;
  /** Set where groups learn apart. */
  readonly group?: Group;
}

/** The fit rows as learning sees them. Each call gives a copy, since `learn` may change what it is given. */
export class Training {
  readonly isPerGroup: boolean;
  readonly targetIsText: boolean;
  private readonly inputRows: Int32Array;
  private readonly target: Float64Array;
  private readonly classes: Sample["classes"];

  constructor(
    private readonly table: Table,
    private readonly schedule: Schedule,
    { learnPerGroup, groupBy, target }: Settings,
    targetKind: "unread" | "numbers" | "numbersOrClasses",
    private readonly labelDelay: LabelDelay,
  ) {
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
    return withKnownLabels(sample, this.labelDelay);
  }

  /** Each group's rows where groups learn apart, and otherwise all rows as one part. */
  parts(inputs: readonly Float64Array[]): TrainingPart[] {
    const { inputRows, schedule } = this;
    const sample = this.pooled(inputs);
    if (!this.isPerGroup) return [{ sample, inputRows }];
    return splitByGroup(sample).map(({ part, rows }) => ({
      sample: part,
      inputRows: rows.map((position) => inputRows[position]),
      group: schedule.groups[part.groups[0]],
    }));
  }
}
