// When the clocks go back, an hour comes twice. In a series that is in order, the rows tell which is which.
import type { TimeZone } from "../../src/time/zone.js";
import { secondInstant } from "../columns/convert-times.js";

/** One series, as far as it has been read. */
interface Series {
  /** The latest local time that comes only once, and how many rows in turn had it. */
  last: number;
  ties: number;
  /** The rows since then, which all lie in a repeated hour. */
  run: { readonly time: number; readonly line: number }[];
}

/** Is given the local times of one column in the file's order, and finds the pass that each repeated one is in. */
export class RepeatedHours {
  /** Whether a line is in the second pass. One whose pass cannot be told is absent. */
  private readonly passes = new Map<number, boolean>();
  private readonly series = new Map<string, Series>();

  constructor(private readonly zone: TimeZone) {}

  add(key: string, time: number, line: number): void {
    const series = this.series.get(key) ?? { last: Number.NaN, ties: 1, run: [] };
    this.series.set(key, series);
    if (!Number.isNaN(secondInstant(time, this.zone))) {
      series.run.push({ time, line });
      return;
    }
    if (series.run.length > 0) this.endRun(series, time);
    series.ties = time === series.last ? series.ties + 1 : 1;
    series.last = time;
  }

  finish(): ReadonlyMap<number, boolean> {
    for (const series of this.series.values()) if (series.run.length > 0) this.endRun(series, Number.NaN);
    return this.passes;
  }

  private endRun(series: Series, next: number): void {
    const { last, ties, run } = series;
    series.run = [];
    const [{ time }] = run;
    const rises = last < time || next > time;
    const falls = last > time || next < time;
    // With the rows around it on one side, the series is in no order.
    if (rises && falls) return;
    const rows = falls ? run.toReversed() : run;
    const start = secondPassStart(
      rows.map((row) => row.time),
      ties,
      secondInstant(time, this.zone) - this.zone.toInstant(time),
    );
    if (start !== undefined) for (const [at, { line }] of rows.entries()) this.passes.set(line, at >= start);
  }
}

/** `ties` is the number of rows that a time usually has, and `length` that of the repeated stretch. */
function secondPassStart(times: readonly number[], ties: number, length: number): number | undefined {
  if (times.some((time) => Math.abs(time - times[0]) >= length)) return undefined;
  const falls = times.flatMap((time, at) => (time < times[at - 1] ? [at] : []));
  if (falls.length > 0) return falls.length === 1 ? falls[0] : undefined;
  // Hourly rows never fall, but have one time twice as often as the others.
  return times.length === 2 * ties && times[0] === times.at(-1) ? ties : undefined;
}
