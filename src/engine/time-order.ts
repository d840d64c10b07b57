// The guard on the time order of each group's rows.
import { NopeekError } from "../errors.js";
import type { Table } from "../frame/table.js";
import type { Settings } from "../options/settings.js";
import { showInstant } from "../time/instant.js";
import { labelsOf } from "./arrangement.js";
import type { Group, Schedule } from "./groups.js";

interface RefusedRow {
  readonly time: number;
  readonly cell: unknown;
  readonly row?: number;
  /** Whether the group's last row came in the same batch. */
  readonly isInBatch: boolean;
}

export function mayFollow(lastTime: number, time: number, { allowEqualTimes }: Settings): boolean {
  return time > lastTime || (time === lastTime && allowEqualTimes);
}

export function requireTimeOrder(
  { groups, bounds, order, times }: Schedule,
  settings: Settings,
  table: Table,
): void {
  for (let code = 0; times && code < groups.length; code++) {
    const first = bounds[code];
    // The rows are sorted, so only a tie can be at fault after the first.
    const end = settings.allowEqualTimes ? first + 1 : bounds[code + 1];
    let { lastTime } = groups[code];
    for (let at = first; at < end; at++) {
      const row = order ? order[at] : at;
      if (!mayFollow(lastTime, times[row], settings)) {
        const refused = {
          time: times[row],
          cell: table.raw(settings.time ?? "")[row],
          row,
          isInBatch: at > first,
        };
        throw outOfOrder(settings, { key: groups[code].key, lastTime }, refused);
      }
      lastTime = times[row];
    }
  }
}

/** Gives each late row the time of its group's last. */
export function raiseLateTimes({ groups, bounds, order, times }: Schedule): void {
  for (let code = 0; times && code < groups.length; code++) {
    for (let at = bounds[code]; at < bounds[code + 1]; at++) {
      const row = order ? order[at] : at;
      times[row] = Math.max(times[row], groups[code].lastTime);
    }
  }
}

/** Ties are suggested only where a row is unlikely to be a correction, which they would count twice. */
export function outOfOrder(
  settings: Settings,
  { key, lastTime }: Pick<Group, "key" | "lastTime">,
  { time, cell, row, isInBatch }: RefusedRow,
): NopeekError {
  const { groupBy, time: column, clock } = settings;
  const series = groupBy.length > 0 ? ` of the group ${labelsOf(key, settings).join(", ")}` : "";
  const sentences = [
    `${showInstant(time)} is not later than the last row${series}, at ${showInstant(lastTime)}.`,
  ];
  const isFinerThanRead = clock.timeUnit === "ns" || /[.,]\d{7}/.test(typeof cell === "string" ? cell : "");
  if (!isInBatch)
    sentences.push(
      `Was this row sent before? To correct a row or add a late one, ${settings.revisable === undefined ? 'set "revisable" and ' : ""}call revise.`,
    );
  if (groupBy.length === 0) sentences.push('If the rows belong to several series, set "groupBy".');
  if (time === lastTime && (isInBatch || isFinerThanRead))
    sentences.push(
      'Times count to the microsecond. If both rows are separate events, set "allowEqualTimes"; if one corrects the other, drop that.',
    );
  return new NopeekError("TIME_ORDER", sentences.join(" "), { column, row });
}
