import * as v from "valibot";
import { damagedState, double, Kernel, readSaved, type Undo } from "../../../../src/authoring.js";

/** What recent days had traded by one time of day, oldest day first. */
interface Slot {
  readonly time: number;
  readonly totals: readonly number[];
}

const savedVolumes = v.strictObject({
  past: v.array(v.strictObject({ time: v.number(), totals: v.pipe(v.array(double), v.nonEmpty()) })),
  times: v.array(v.number()),
  totals: v.array(double),
});

/**
 * The volume that a day has traded by each time, for today and for earlier days. The past is replaced whole
 * and today is only appended to, so a checkpoint copies nothing.
 */
export class DailyVolumes extends Kernel {
  /** In order of time. */
  private past: readonly Slot[] = [];
  private times: number[] = [];
  private totals: number[] = [];

  /** @param days How many of the days that had a bar at a time are kept for it. */
  constructor(private readonly days: number) {
    super();
  }

  /** Takes a bar of today, and returns the day's volume so far. */
  add(time: number, volume: number): number {
    const { totals } = this;
    const total = totals.length > 0 ? totals[totals.length - 1] + volume : volume;
    this.times.push(time);
    totals.push(total);
    return total;
  }

  /** The earlier days' mean volume by this time, or by the last time before it. 0 outside the times they had. */
  usualBy(time: number): number {
    const { past } = this;
    let low = 0;
    let high = past.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (past[middle].time <= time) low = middle + 1;
      else high = middle;
    }
    if (low === 0 || time > past[past.length - 1].time) return 0;
    const { totals } = past[low - 1];
    let sum = 0;
    for (let day = 0; day < totals.length; day++) sum += totals[day];
    return sum / totals.length;
  }

  endDay(): void {
    const { past, times } = this;
    const merged: Slot[] = [];
    let next = 0;
    for (let bar = 0; bar < times.length; bar++) {
      const time = times[bar];
      // Of bars with equal times, the last has the total.
      if (times[bar + 1] === time) continue;
      while (next < past.length && past[next].time < time) merged.push(past[next++]);
      const earlier = past[next]?.time === time ? past[next++].totals : [];
      const totals = earlier.slice(earlier.length < this.days ? 0 : 1);
      totals.push(this.totals[bar]);
      merged.push({ time, totals });
    }
    this.past = merged.concat(past.slice(next));
    this.times = [];
    this.totals = [];
  }

  save(): unknown {
    const past = this.past.map(({ time, totals }) => ({ time, totals: [...totals] }));
    return { past, times: [...this.times], totals: [...this.totals] };
  }

  load(saved: unknown): void {
    const { past, times, totals } = readSaved(savedVolumes, saved, "volumes");
    if (times.length !== totals.length) throw damagedState("volumes: its parts differ in length");
    this.past = past;
    this.times = times;
    this.totals = totals;
  }

  checkpoint(): Undo {
    const { past, times, totals } = this;
    const { length } = times;
    return () => {
      times.length = length;
      totals.length = length;
      this.past = past;
      this.times = times;
      this.totals = totals;
    };
  }
}
