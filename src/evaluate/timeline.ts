import { type AnyFeature, executorOf } from "../engine/feature.js";
import { longerDelay, rowTimes } from "../engine/label-timing.js";
import { withSteps } from "../engine/outline.js";
import { factorize, toLabelKey } from "../frame/labels.js";
import type { LabelDelay } from "../frame/marks.js";
import type { Table } from "../frame/table.js";
import { ascendingOrder } from "../math/order.js";
import type { ParsedOptions } from "../options/parse.js";
import { resolveSettings, SHARED_OPTIONS } from "../options/settings.js";
import { toList } from "../records.js";
import type { Clock } from "../time/clock.js";

export const ROLE_OPTIONS = {
  /** The column of times. By default the feature's; without one, rows count in the order given. */
  time: SHARED_OPTIONS.time,
  /** The columns that tell series apart. By default the feature's. */
  groupBy: SHARED_OPTIONS.groupBy,
  /** The column of labels. By default the feature's. */
  target: SHARED_OPTIONS.target,
  /** Rows or a duration until a label is known. By default the feature's, the horizon of `makeTarget`, or one row. */
  labelDelay: SHARED_OPTIONS.labelDelay,
  /** What the times mean. By default the feature's. */
  timeZone: SHARED_OPTIONS.timeZone,
  timeUnit: SHARED_OPTIONS.timeUnit,
};

/** The columns that are no features, and how to read them. */
export interface Roles {
  readonly time: string | undefined;
  readonly groupBy: readonly string[];
  readonly target: string | undefined;
  readonly labelDelay: LabelDelay;
  readonly clock: Clock;
}

/** Each role as the options give it, or else as the feature or the first of its steps does. */
export function rolesOf(options: ParsedOptions<typeof ROLE_OPTIONS>, feature?: AnyFeature): Roles {
  const stated = feature ? withSteps(executorOf(feature).outline).map(({ settings }) => settings) : [];
  const timed = stated.find(({ time }) => time !== undefined) ?? stated.at(0);
  return {
    clock: resolveSettings({ options }, timed).clock,
    labelDelay:
      options.labelDelay ?? stated.map(({ labelDelay }) => labelDelay).reduce(longerDelay, undefined),
    time: options.time ?? stated.find(({ time }) => time !== undefined)?.time,
    groupBy: toList(options.groupBy ?? stated.find(({ groupBy }) => groupBy.length > 0)?.groupBy),
    target: options.target ?? stated.find(({ target }) => target !== undefined)?.target,
  };
}

export function roleNames({ time, groupBy, target }: Roles): string[] {
  return [...toList(time), ...groupBy, ...toList(target)];
}

/** When each row of a table comes, and in which series. Without `time`, the clock counts rows. */
export class Timeline {
  readonly times: Float64Array;
  /** The rows by time. Ties keep their order. */
  readonly order: Int32Array;
  /** The distinct times, rising. */
  readonly moments: Float64Array;
  readonly groups: Int32Array;

  constructor(table: Table, { time, groupBy, clock }: Roles) {
    const times = rowTimes(table, { time, clock });
    this.times = times;
    this.order = ascendingOrder(times);
    this.moments = Float64Array.from(this.order, (row) => times[row]).filter(
      (moment, at, sorted) => moment !== sorted[at - 1],
    );
    this.groups =
      groupBy.length === 0 ? new Int32Array(table.length) : factorize(rowKeys(table, groupBy)).codes;
  }
}

/** For each row, text that is the same wherever the named columns are. */
export function rowKeys(table: Table, names: readonly string[]): string[] {
  const columns = names.map((name) => table.raw(name));
  return Array.from({ length: table.length }, (_, row) =>
    JSON.stringify(columns.map((cells) => toLabelKey(cells[row]))),
  );
}
