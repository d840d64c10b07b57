import { CommonTotals } from "./common-totals.js";
import { efficiencies } from "./efficiency.js";
import { extremeAges } from "./extreme-ages.js";
import { LINEAR_MEANS } from "./linear-mean.js";
import { type OrderedSlots, OrderTracker } from "./order-tracker.js";
import { PivotTracker } from "./pivot-tracker.js";
import { QuantileHeaps } from "./quantile-heaps.js";
import { RankTree } from "./rank-tree.js";
import { shapes } from "./shape.js";
import { COUNTED_RANKS, LONGEST_SHORT_ORDER, SortedQuantile } from "./short-order.js";
import type { Tracker, WindowView } from "./view.js";

/** Makes the tracker of one statistic, which has at most one parameter. */
export type Statistic = (parameter: number, view: WindowView) => Tracker;

/** From so many rows on, heaps that are built for one block beat the sorted list of a short window. */
const LONG_BLOCK = 256;

export const TRACKERS = {
  sum: (_, view) => new PivotTracker(new CommonTotals("sum"), view),
  mean: (_, view) => new PivotTracker(new CommonTotals("mean"), view),
  linearMean: (_, view) => new PivotTracker(LINEAR_MEANS, view),
  variance: (ddof, view) => new PivotTracker(new CommonTotals("variance", ddof), view),
  std: (ddof, view) => new PivotTracker(new CommonTotals("std", ddof), view),
  skew: (_, view) => new PivotTracker(shapes(true), view),
  kurt: (_, view) => new PivotTracker(shapes(false), view),
  max: (_, view) => new PivotTracker(new CommonTotals("max"), view),
  min: (_, view) => new PivotTracker(new CommonTotals("min"), view),
  sinceMax: (newestWins, view) => new PivotTracker(extremeAges(1, newestWins === 1), view),
  sinceMin: (newestWins, view) => new PivotTracker(extremeAges(-1, newestWins === 1), view),
  efficiency: (whenFlat, view) => new PivotTracker(efficiencies(whenFlat), view),
  quantile: (share, view) => {
    const createHeaps = (capacity: number): OrderedSlots => new QuantileHeaps(capacity, share);
    if (view.maxRows > LONGEST_SHORT_ORDER) return ordering(createHeaps, view);
    const sorted = new SortedQuantile(share, view);
    return {
      run: (view, out) => (view.length < LONG_BLOCK ? sorted : new OrderTracker(createHeaps)).run(view, out),
      checkpoint: () => sorted.checkpoint(),
    };
  },
  rank: (_, view) =>
    view.maxRows <= LONGEST_SHORT_ORDER
      ? COUNTED_RANKS
      : ordering((capacity) => new RankTree(capacity), view),
} satisfies Record<string, Statistic>;

function ordering(createSlots: (capacity: number) => OrderedSlots, view: WindowView): Tracker {
  return cached(() => new OrderTracker(createSlots), view);
}

/** A tracker with objects of its own. Each group gets one when it first needs it. */
export function cached(create: () => Tracker, { table }: WindowView): Tracker {
  if (!table) return create();
  const selected = table.addCache(create);
  return { run: (view, out) => selected().run(view, out), checkpoint: () => selected().checkpoint() };
}
