// What the rows themselves show about a lagged label, where the options cannot determine it: a lag in rows of a delay in
// days, tied times, or other groups than the label's.
import { isMissing } from "../frame/cells.js";
import type { LabelMark } from "../frame/marks.js";
import type { Table } from "../frame/table.js";
import { indices } from "../math/random.js";
import type { Settings } from "../options/settings.js";
import { toList } from "../records.js";
import { toDuration } from "../time/duration.js";
import { type Arrangement, arrange } from "./arrangement.js";
import { labelTiming, rowTimes, type Timekeeping } from "./label-timing.js";
import type { Lag } from "./step.js";

/** The time from which a row that holds no label is known. */
const ALWAYS = Number.NEGATIVE_INFINITY;

/** A step that drops or merges rows reads further back than these rows say, so the evidence errs on the safe side. */
export class LabelEvidence {
  private readonly arrangements = new Map<Settings, Arrangement | undefined>();

  constructor(
    private readonly table: Table,
    private readonly keeping: Timekeeping,
  ) {}

  hasTies(settings: Settings): boolean {
    if (!settings.allowEqualTimes) return false;
    const { bounds = [], times, order } = this.arrangementOf(settings) ?? {};
    for (let code = 0; times && code + 1 < bounds.length; code++) {
      for (let at = bounds[code] + 1; at < bounds[code + 1]; at++)
        if (order ? times[order[at]] === times[order[at - 1]] : times[at] === times[at - 1]) return true;
    }
    return false;
  }

  /** When each value of a label column is known. */
  knownTimes(name: string, mark: LabelMark): Float64Array | undefined {
    const { table, keeping } = this;
    if (!this.hasColumns(toList(keeping.time))) return undefined;
    const { knownAt } = labelTiming(table, mark, keeping);
    if (!table.has(name)) return knownAt;
    const cells = table.raw(name);
    return knownAt.map((time, row) => (isMissing(cells[row]) ? ALWAYS : time));
  }

  /** The same for what reads all of its group's values up to a lag. */
  afterLag(knownAt: Float64Array, lag: Lag, settings: Settings): Float64Array | undefined {
    const arrangement = this.arrangementOf(settings);
    return arrangement && latestUpTo(knownAt, lag, arrangement, settings);
  }

  /** The same for what reads all groups' values up to its own time. */
  acrossGroups(knownAt: Float64Array): Float64Array {
    const arrangement = arrange(this.table, { ...this.keeping, groupBy: [] });
    return latestUpTo(knownAt, arrangement.times ? "0ms" : 0, arrangement, this.keeping);
  }

  /** Whether some rows hold labels, and each of those only known ones. */
  isKnownInTime(knownAt: Float64Array): boolean {
    const now = rowTimes(this.table, this.keeping);
    return knownAt.some((time) => time !== ALWAYS) && knownAt.every((time, row) => time <= now[row]);
  }

  private arrangementOf(settings: Settings): Arrangement | undefined {
    if (!this.arrangements.has(settings)) {
      const isOrdered = this.hasColumns([...toList(settings.time), ...settings.groupBy]);
      this.arrangements.set(settings, isOrdered ? arrange(this.table, settings) : undefined);
    }
    return this.arrangements.get(settings);
  }

  private hasColumns(names: readonly string[]): boolean {
    return names.every((name) => this.table.has(name));
  }
}

function latestUpTo(
  knownAt: Float64Array,
  lag: Lag,
  { bounds, times, order = indices(knownAt.length) }: Arrangement,
  { clock }: Timekeeping,
): Float64Array {
  const wait = typeof lag === "string" && times ? toDuration(lag) : undefined;
  const rowsBack = typeof lag === "number" ? lag : 0;
  const result = new Float64Array(knownAt.length);
  for (let code = 0; code + 1 < bounds.length; code++) {
    const end = bounds[code + 1];
    let latest = ALWAYS;
    for (let at = bounds[code], read = at; at < end; at++) {
      const limit = wait && times ? clock.shift(times[order[at]], wait, -1) : 0;
      while (read < end && (wait && times ? times[order[read]] <= limit : read <= at - rowsBack))
        latest = Math.max(latest, knownAt[order[read++]]);
      result[order[at]] = latest;
    }
  }
  return result;
}
