import { NopeekError } from "../errors.js";
import type { RawColumn } from "../frame/cells.js";
import type { Table } from "../frame/table.js";
import { parseIso } from "../time/instant.js";
import { show } from "../wording.js";

/** The dates of several series, one after another, rise once where each ends. */
const FALLS_FOR_EACH_RISE = 4;

/** For rows that are taken in the order given: refuses them if dates fall, and no column of dates rises. */
export function refuseBackwardRows(table: Table): void {
  const dated = table.names.map((name) => ({
    name,
    ...countMoves(table.raw(name), table.marks.times.includes(name)),
  }));
  if (dated.some(({ rises, falls }) => rises > 0 && falls === 0)) return;
  const falling = dated.find(({ rises, falls }) => falls > FALLS_FOR_EACH_RISE * rises);
  if (!falling) return;
  const reason = `the rows run newest first, and "time" is not set, so past and future would change places. Set "time": ${show(falling.name)}.`;
  throw new NopeekError("TIME_NOT_SET", reason, { column: falling.name });
}

function countMoves(cells: RawColumn, numbersAreTimes: boolean): { rises: number; falls: number } {
  const moves = { rises: 0, falls: 0 };
  if (cells instanceof Float64Array && !numbersAreTimes) return moves;
  let previous = Number.NaN;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    const time =
      typeof cell === "string"
        ? parseIso(cell)
        : cell instanceof Date || numbersAreTimes
          ? Number(cell)
          : Number.NaN;
    if (time > previous) moves.rises++;
    if (time < previous) moves.falls++;
    if (!Number.isNaN(time)) previous = time;
  }
  return moves;
}
