// Brings a file's rows to their reader in time order, holding as few as it can.

import type { Cell } from "../../index.js";
import { keyOf } from "../../src/engine/arrangement.js";
import { labelKey, toLabel } from "../../src/frame/labels.js";
import { indices } from "../../src/math/random.js";
import type { Settings } from "../../src/options/settings.js";
import { parseIso } from "../../src/time/instant.js";
import type { ColumnPlan } from "../columns/plan.js";
import { fileError, withCommas } from "../faults.js";
import { checkGroupCount, LIMITS } from "../limits.js";
import { Batch } from "./batch.js";
import type { NumberRoom } from "./number-room.js";
import type { TableFile } from "./table-file.js";

export async function collect(batches: AsyncIterable<Batch>): Promise<Batch> {
  const all: Batch[] = [];
  for await (const batch of batches) all.push(batch);
  return Batch.concat(all);
}

/** Whether the times of each series never fall, as in a file that lists one symbol after another. */
export async function isEachSeriesInOrder(
  file: TableFile,
  plans: readonly ColumnPlan[],
  { time, groupBy }: Pick<Settings, "time" | "groupBy">,
): Promise<boolean> {
  const direction = plans.find(({ name }) => name === time)?.direction;
  // A column that is missing is the feature's to report.
  if (time === undefined || direction === undefined || direction === "rising") return true;
  if (direction === "falling" && groupBy.length === 0) return false;
  const lastTimes = new Map<string, number>();
  for await (const batch of file.batches(
    plans.filter(({ name }) => name === time || groupBy.includes(name)),
  )) {
    const times = file.locating(batch, () => batch.toTable().times(time));
    const keyAt = groupKeys(batch, groupBy);
    for (let row = 0; row < times.length; row++) {
      const key = keyAt(row);
      if (times[row] < (lastTimes.get(key) ?? times[row])) return false;
      lastTimes.set(key, times[row]);
    }
    checkGroupCount(lastTimes.size, file.name);
  }
  return true;
}

/** The key of each row's group, as the engine forms it. */
export function groupKeys(batch: Pick<Batch, "column">, groupBy: readonly string[]): (row: number) => string {
  const columns = groupBy.map((name) => batch.column(name));
  if (columns.length === 1) return (row) => labelKey(toLabel(columns[0][row]) ?? "");
  return (row) => (columns.length === 0 ? "" : keyOf(columns.map((cells) => toLabel(cells[row]) ?? "")));
}

/** All the rows, by time. Ties keep their order, which in a file that runs newest first is from the bottom up. */
export async function readSorted(
  file: TableFile,
  plans: readonly ColumnPlan[],
  time: string,
): Promise<Batch> {
  if (file.rowCount * plans.length > LIMITS.sortedCells) {
    const reason = `its rows are not in the order of "${time}", and it has more than the ${withCommas(LIMITS.sortedCells)} cells that can be sorted in memory. Sort it first, oldest first.`;
    throw fileError(file.name, reason);
  }
  const all = await collect(file.batches(plans));
  const times = file.locating(all, () => all.toTable().times(time));
  const order = indices(all.length);
  const isNewestFirst = plans.find(({ name }) => name === time)?.direction === "falling";
  return all.take(isNewestFirst ? order.reverse() : order.sort((a, b) => times[a] - times[b] || a - b));
}

/**
 * The same rows in batches of `size`, or a few more: rows with the same time stay together, since a step may
 * compare them. There is at least one batch. With a `room`, each lasts only until the next is asked for.
 */
export async function* rebatch(
  pieces: AsyncIterable<Batch> | Iterable<Batch>,
  size: () => number,
  time: string | undefined,
  room?: NumberRoom,
): AsyncGenerator<Batch> {
  let waiting: Batch[] = [];
  let waitingRows = 0;
  let lastTime: Cell = null;
  for await (const piece of pieces) {
    const times = time === undefined ? [] : piece.column(time);
    const cutFrom = (start: number): number =>
      afterTies(times, start + Math.max(0, size() - waitingRows), lastTime);
    let start = 0;
    for (let end = cutFrom(start); end < piece.length; end = cutFrom(start)) {
      yield Batch.concat([...waiting, piece.slice(start, end)], room);
      waiting = [];
      waitingRows = 0;
      start = end;
    }
    waiting.push(piece.slice(start, piece.length));
    waitingRows += piece.length - start;
    if (times.length > 0) lastTime = times[times.length - 1];
  }
  yield Batch.concat(waiting, room);
}

/** The first row from `from` on that does not tie with the one above it. `before` is above the first. */
function afterTies(times: ArrayLike<Cell>, from: number, before: Cell): number {
  let end = from;
  while (end < times.length && instantOf(times[end]) === instantOf(end > 0 ? times[end - 1] : before)) end++;
  return end;
}

function instantOf(cell: Cell): number {
  return typeof cell === "string" ? parseIso(cell) : Number(cell ?? Number.NaN);
}
