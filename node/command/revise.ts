// `transform --revise`: the rows of a file that are not later than their group's last.
import type { Column, Feature, Frame } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { hasCode } from "../../src/errors.js";
import { indices } from "../../src/math/random.js";
import type { Settings } from "../../src/options/settings.js";
import { fileError, messageOf } from "../faults.js";
import { Batch } from "../table/batch.js";
import { groupKeys } from "../table/order.js";
import type { Feed } from "./feed.js";

export interface Revised {
  /** Each revised group's rows from its first revised one on, once each and as they now stand. */
  readonly frame: Frame | undefined;
  /** Of the file's rows. */
  readonly count: number;
}

/** The settings by which a feature's rows are revised. */
export function requireRevisable(feature: Feature, statePath: string): Settings {
  const { settings } = executorOf(feature).outline;
  if (settings.revisable !== undefined) return settings;
  throw fileError(
    statePath,
    '--revise needs a pipeline that was fitted with "revisable": how many rows, or how long, it can reach back.',
  );
}

/** With `skipsOld`, a row beyond the reach of `revisable` is left out, where it would be an error. */
export function reviseRows(
  seen: Batch,
  feature: Feature,
  { file, passing }: Feed,
  settings: Settings,
  skipsOld: boolean,
): Revised {
  const { time = "", groupBy, clock } = settings;
  const times = seen.toTable().times(time, false, clock);
  const keyAt = groupKeys(seen, groupBy);
  const rows = seen.toFrame().toRows();
  const newest = new Map<string, { time: number; frame: Frame }>();
  let count = 0;
  // Newest first, so that a group's last result has all its revised rows, with every correction in them.
  for (const row of indices(seen.length).sort((a, b) => times[b] - times[a] || a - b)) {
    const key = keyAt(row);
    const place = `${file.name}, line ${seen.lines[row]}`;
    if (newest.get(key)?.time === times[row])
      throw fileError(
        place,
        "another row of its group has the same time, and --revise tells rows apart by their times.",
      );
    try {
      newest.set(key, { time: times[row], frame: feature.revise(rows[row]) });
      count++;
    } catch (error) {
      if (!hasCode(error, "TIME_ORDER")) throw fileError(place, messageOf(error), error);
      if (!skipsOld) throw fileError(place, `${error.reason} Add --skip-seen to drop such rows.`, error);
    }
  }
  if (count === 0) return { frame: undefined, count };

  // A row that the state has kept may have other columns than this file.
  const { names } = feature.preview(seen.slice(0, 0).toFrame());
  const all = Batch.concat([...newest.values()].reverse().map(({ frame }) => toBatch(frame, names)));
  if (!names.includes(time)) return { frame: all.toFrame(), count };
  const outTimes = all.toTable().times(time, false, clock);
  const sorted = all.take(indices(all.length).sort((a, b) => outTimes[a] - outTimes[b] || a - b));
  const frame = sorted.toFrame();
  // Only the file knows how its cells were written, so that is kept where all the rows are its own.
  const rowsOfFile = new Map(identitiesOf(seen, settings).map((identity, row) => [identity, row]));
  const sources = Int32Array.from(
    identitiesOf(sorted, settings),
    (identity) => rowsOfFile.get(identity) ?? -1,
  );
  return { frame: sources.includes(-1) ? frame : passing.outputOf(frame, seen.take(sources)), count };
}

function identitiesOf(batch: Batch, { time = "", groupBy, clock }: Settings): string[] {
  const keyAt = groupKeys(batch, groupBy);
  return Array.from(batch.toTable().times(time, false, clock), (instant, row) => `${instant} ${keyAt(row)}`);
}

function toBatch(frame: Frame, names: readonly string[]): Batch {
  const columnOf = (name: string): Column =>
    frame.names.includes(name) ? frame.column(name) : new Array(frame.length).fill(null);
  return new Batch(new Map(names.map((name) => [name, columnOf(name)])), new Float64Array(frame.length));
}
