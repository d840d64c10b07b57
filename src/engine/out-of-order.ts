import { NopeekError } from "../errors.js";
import type { Settings } from "../options/settings.js";
import { showInstant } from "../time/instant.js";
import { labelsOf } from "./arrangement.js";
import type { Group } from "./groups.js";

interface RefusedRow {
  readonly time: number;
  readonly cell: unknown;
  readonly row: number | undefined;
  /** Whether the group's last row came in the same batch. */
  readonly isInBatch: boolean;
}

/** Ties are suggested only where a row is unlikely to be a correction, which they would count twice. */
export function outOfOrder(
  settings: Settings,
  { key, lastTime }: Group,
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
