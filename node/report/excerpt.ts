// The rows that the audit and the score run on. Both need series in one piece, so a sample of single rows will not do.
import type { Column } from "../../index.js";
import { ascendingOrder } from "../../src/math/order.js";
import { indices, seededRandom, shuffledIndices } from "../../src/math/random.js";
import { Batch, mapValues } from "../table/batch.js";
import { groupKeys } from "../table/order.js";

/** So that a step across groups has some to compare, and one series does not speak for all. */
export const FEWEST_GROUPS = 5;

export interface Ordering {
  readonly time: string | undefined;
  readonly groupBy: readonly string[];
}

/** The number of rows for each group's key. */
export class GroupSizes extends Map<string, number> {
  count(batch: Batch, groupBy: readonly string[]): this {
    const keyAt = groupKeys(batch, groupBy);
    for (let row = 0; row < batch.length; row++) {
      const key = keyAt(row);
      this.set(key, (this.get(key) ?? 0) + 1);
    }
    return this;
  }

  largest(count: number): string[] {
    const sorted = [...this].sort(([, a], [, b]) => b - a);
    return sorted.slice(0, count).map(([key]) => key);
  }
}

/** Keeps some groups, drawn with a fixed seed, and of those the latest rows. Rows that fit are all kept. */
export class Excerpt {
  private batches: Batch[] = [];
  private length = 0;
  private readonly leftOut = new Set<string>();

  constructor(
    private readonly capacity: number,
    private readonly ordering: Ordering,
    sizes: GroupSizes,
  ) {
    const groups = [...sizes];
    let rows = 0;
    for (const [drawn, at] of shuffledIndices(seededRandom(0), groups.length).entries()) {
      const [key, size] = groups[at];
      if (drawn < FEWEST_GROUPS || rows < capacity) rows += size;
      else this.leftOut.add(key);
    }
  }

  static of(batch: Batch, capacity: number, ordering: Ordering): Batch {
    const excerpt = new Excerpt(capacity, ordering, new GroupSizes().count(batch, ordering.groupBy));
    excerpt.add(batch);
    return excerpt.rows();
  }

  add(batch: Batch): void {
    const keyAt = groupKeys(batch, this.ordering.groupBy);
    const kept = batch.take(indices(batch.length).filter((row) => !this.leftOut.has(keyAt(row))));
    // A later file may lack a column, such as the target.
    const columns = mapValues(
      (this.batches[0] ?? kept).columns,
      (first, name) => kept.columns.get(name) ?? missingLike(first, kept.length),
    );
    this.batches.push(new Batch(columns, kept.lines));
    this.length += kept.length;
    if (this.length <= 2 * this.capacity) return;
    this.batches = [this.rows()];
    this.length = this.capacity;
  }

  /** In the order in which they came. */
  rows(): Batch {
    const all = Batch.concat(this.batches);
    if (all.length <= this.capacity) return all;
    const { time } = this.ordering;
    const order = time === undefined ? indices(all.length) : ascendingOrder(all.toTable().times(time));
    return all.take(order.slice(-this.capacity).sort());
  }
}

function missingLike(column: Column, length: number): Column {
  return column instanceof Float64Array
    ? new Float64Array(length).fill(Number.NaN)
    : new Array<null>(length).fill(null);
}
