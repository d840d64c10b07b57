// Order statistics of a short window of rows. A plain pass over so few values needs no object for each group.
import { interpolate } from "../../math/statistics.js";
import type { Undo } from "../../state/journal.js";
import { GrowingMemory } from "../../state/memory.js";
import type { Tracker, WindowView } from "./view.js";

export const LONGEST_SHORT_ORDER = 64;

/** The newest value's rank, ties averaged, by counting. It carries nothing. */
export const COUNTED_RANKS: Tracker = {
  run(view, out) {
    for (let number = 0; number < view.stretchCount; number++) {
      const { values, first, from, to, start, present } = view.stretch(number);
      const hasEnough = present >= view.minPeriods;
      for (let at = from; at < to; at++) {
        const own = values[at];
        let halves = 0;
        for (let other = start + at - from; other < at; other++)
          halves += +(values[other] < own) + +(values[other] <= own);
        out[at - first] = hasEnough && !Number.isNaN(own) ? 1 + halves / 2 : Number.NaN;
      }
    }
  },
  checkpoint: () => () => {},
};

// The memory holds the number of the last block seen, the window's rows and non-missing values, and those in order.
const LAST_PUSH = 0;
const ROWS = 1;
const COUNT = 2;
const SORTED = 3;

/** A quantile, read from the window's values kept in order. */
export class SortedQuantile implements Tracker {
  private readonly memory = new GrowingMemory(SORTED);

  constructor(
    private readonly share: number,
    { table }: WindowView,
  ) {
    table?.addGrowing(this.memory);
  }

  run(view: WindowView, out: Float64Array): void {
    const { memory, share } = this;
    const isStale = memory.size === 0 || memory.store[memory.at + LAST_PUSH] !== view.pushes - 1;
    if (memory.size === 0 || memory.isPinned) memory.move(SORTED + view.maxRows, memory.size);
    const { store, at: own } = memory;
    const sorted = own + SORTED;
    let rows = store[own + ROWS] | 0;
    let count = store[own + COUNT] | 0;
    if (isStale) {
      const { values, first, start } = view.stretch(0);
      rows = first - start;
      count = 0;
      for (let at = start; at < first; at++) count = replace(store, sorted, count, count, values, at);
    }
    for (let number = 0; number < view.stretchCount; number++) {
      const { values, first, from, to, start, present } = view.stretch(number);
      const size = from - start + 1;
      const position = share * (present - 1);
      const below = Math.floor(position) | 0;
      const hasEnough = present >= view.minPeriods;
      for (let at = from; at < to; at++) {
        const hole = rows === size ? find(store, sorted, count, values, at - size) : count;
        count = replace(store, sorted, count, hole, values, at);
        rows = size;
        const lower = sorted + below;
        const upper = position > below ? lower + 1 : lower;
        out[at - first] = hasEnough ? interpolate(store[lower], store[upper], position - below) : Number.NaN;
      }
    }
    store[own + LAST_PUSH] = view.pushes;
    store[own + ROWS] = rows;
    store[own + COUNT] = count;
  }

  checkpoint(): Undo {
    return this.memory.checkpoint();
  }
}

/** Where `values[at]` stands among the sorted values, or `count` if it is missing. */
function find(store: Float64Array, sorted: number, count: number, values: Float64Array, at: number): number {
  const value = values[at];
  if (Number.isNaN(value)) return count;
  let low = 0;
  for (let span = count; span > 1; span -= span >> 1)
    low += (span >> 1) * +(store[sorted + low + (span >> 1)] <= value);
  return low;
}

/** Takes out the value at `hole`, unless that is `count`, and puts in `values[at]`. Returns the new count. */
function replace(
  store: Float64Array,
  sorted: number,
  count: number,
  hole: number,
  values: Float64Array,
  at: number,
): number {
  // Adding 0 turns -0 into 0, whose order would depend on how the list was filled.
  const value = values[at] + 0;
  const others = hole < count ? count - 1 : count;
  const last = sorted + others;
  let place = sorted + hole;
  for (; place < last && !(store[place + 1] >= value); place++) store[place] = store[place + 1];
  if (Number.isNaN(value)) return others;
  for (; place > sorted && store[place - 1] > value; place--) store[place] = store[place - 1];
  store[place] = value;
  return others + 1;
}
