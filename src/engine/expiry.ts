// `expireAfter`. A group expires when a row arrives, of any group, that is at least that much later than its last.
// That rule depends on the rows' order alone, so it gives the same output however they are cut into batches.
import { indices } from "../math/random.js";
import type { Journal } from "../state/journal.js";
import type { Clock } from "../time/clock.js";
import { type Duration, toDuration } from "../time/duration.js";
import { type Arrangement, arrivesInOrder, timeOrder } from "./arrangement.js";
import type { Group } from "./groups.js";

/** A batch in which a key has one entry for each stretch of its rows between expiries. */
export interface Lives extends Arrangement {
  /** By entry: 1 if what the key carried has expired before it. */
  readonly startsAfresh: Uint8Array;
  /** The entries whose last row is old, but after which no row has arrived that expires them. */
  readonly spared: ReadonlySet<number>;
  /** A row whose group was expired by another group's row, and not by its own gap. */
  readonly overtakenRow: number | undefined;
  readonly latestTime: number;
}

export class Expiry {
  private readonly idleTime: Duration;
  /** A binary heap by time. An entry is not moved when its group gets a row, but checked when it comes up. */
  private groups: Group[] = [];
  private times: number[] = [];
  /** For the next sweep: the latest time that has arrived, and the groups that it does not expire. */
  private latestTime = Number.NEGATIVE_INFINITY;
  private spared: ReadonlySet<Group> | undefined = undefined;

  constructor(
    expireAfter: string,
    private readonly clock: Clock,
  ) {
    this.idleTime = toDuration(expireAfter);
  }

  isDue(lastTime: number, now: number): boolean {
    return lastTime > Number.NEGATIVE_INFINITY && now >= this.clock.shift(lastTime, this.idleTime);
  }

  watch(group: Group, lastTime = Number.NEGATIVE_INFINITY): void {
    const { groups, times } = this;
    let at = groups.length;
    for (; at > 0 && times[(at - 1) >> 1] > lastTime; at = (at - 1) >> 1)
      this.put(at, groups[(at - 1) >> 1], times[(at - 1) >> 1]);
    this.put(at, group, lastTime);
  }

  noteArrival(time: number, journal: Journal | undefined, spared?: ReadonlySet<Group>): void {
    const { latestTime: earlierTime, spared: earlierSpared } = this;
    journal?.record(() => {
      this.latestTime = earlierTime;
      this.spared = earlierSpared;
    });
    this.latestTime = Math.max(earlierTime, time);
    this.spared = spared;
  }

  /** At the end of a call: hands `expire` each live group that its rows have made due. */
  sweep(isLive: (group: Group) => boolean, expire: (group: Group) => void): void {
    const { latestTime: now, spared } = this;
    if (now === Number.NEGATIVE_INFINITY) return;
    const kept: Group[] = [];
    while (
      this.times.length > 0 &&
      (this.times[0] === Number.NEGATIVE_INFINITY || this.isDue(this.times[0], now))
    ) {
      const group = this.takeFirst();
      if (!isLive(group)) continue;
      if (this.isDue(group.lastTime, now) && !spared?.has(group)) expire(group);
      else kept.push(group);
    }
    for (const group of kept) this.watch(group, group.lastTime);
    this.latestTime = Number.NEGATIVE_INFINITY;
    this.spared = undefined;
  }

  clear(): void {
    this.groups = [];
    this.times = [];
  }

  /** Rows that are out of order within a group count as if the whole batch had come in time order. */
  split(arrangement: Arrangement, times: Float64Array, lastTimeOf: (key: string) => number): Lives {
    const { keys, bounds, order = indices(times.length) } = arrangement;
    const codes = arrangement.codes ?? new Int32Array(times.length);
    const arrivals = arrivesInOrder(arrangement) ? undefined : timeOrder(arrangement, times.length);
    const lastTimes = Float64Array.from(keys, lastTimeOf);
    const lastArrivals = new Int32Array(keys.length).fill(-1);
    const isFirst = new Uint8Array(times.length);
    const peaks = new Peaks();
    let overtakenRow: number | undefined;
    for (let arrival = 0; arrival < times.length; arrival++) {
      const row = arrivals ? arrivals[arrival] : arrival;
      const code = codes[row];
      peaks.add(arrival, times[row]);
      if (this.isDue(lastTimes[code], peaks.highestAfter(lastArrivals[code]))) {
        isFirst[row] = 1;
        if (!this.isDue(lastTimes[code], times[row])) overtakenRow ??= row;
      }
      lastTimes[code] = times[row];
      lastArrivals[code] = arrival;
    }

    const latestTime = peaks.highestAfter(-1);
    const lives = { keys: [] as string[], starts: [] as number[], spared: new Set<number>() };
    const lifeCodes = new Int32Array(times.length);
    for (const [code, key] of keys.entries()) {
      for (let at = bounds[code]; at < bounds[code + 1]; at++) {
        if (at === bounds[code] || isFirst[order[at]]) lives.starts[lives.keys.push(key) - 1] = at;
        lifeCodes[order[at]] = lives.keys.length - 1;
      }
      const isOld = this.isDue(lastTimes[code], latestTime);
      if (isOld && !this.isDue(lastTimes[code], peaks.highestAfter(lastArrivals[code])))
        lives.spared.add(lives.keys.length - 1);
    }
    return {
      keys: lives.keys,
      bounds: Int32Array.from([...lives.starts, times.length]),
      order: arrangement.order,
      times,
      codes: lifeCodes,
      startsAfresh: Uint8Array.from(lives.starts, (at) => isFirst[order[at]]),
      spared: lives.spared,
      overtakenRow,
      latestTime,
    };
  }

  private takeFirst(): Group {
    const { groups, times } = this;
    const [first] = groups;
    const last = groups.length - 1;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && times[child + 1] < times[child]) child++;
      if (times[child] >= times[last]) break;
      this.put(at, groups[child], times[child]);
      at = child;
    }
    this.put(at, groups[last], times[last]);
    groups.length = times.length = last;
    return first;
  }

  private put(at: number, group: Group, time: number): void {
    this.groups[at] = group;
    this.times[at] = time;
  }
}

/** The times that no later arrival has reached. They fall, so the first after some arrival is the highest since. */
class Peaks {
  private readonly arrivals: number[] = [];
  private readonly times: number[] = [];
  private count = 0;

  add(arrival: number, time: number): void {
    while (this.count > 0 && this.times[this.count - 1] <= time) this.count--;
    this.arrivals[this.count] = arrival;
    this.times[this.count++] = time;
  }

  highestAfter(arrival: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.arrivals[middle] > arrival) high = middle;
      else low = middle + 1;
    }
    return low < this.count ? this.times[low] : Number.NEGATIVE_INFINITY;
  }
}
