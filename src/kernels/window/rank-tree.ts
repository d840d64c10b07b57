import { scramble } from "../../math/random.js";
import type { OrderedSlots } from "./order-tracker.js";

const NONE = 0;

/**
 * The rank of the newest value, ties averaged. A treap: a search tree that stays shallow because parents
 * outrank their children in a scrambled order. Slot s is node s + 1, and each node knows its subtree's size.
 */
export class RankTree implements OrderedSlots {
  private root = NONE;
  private readonly values: Float64Array;
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  private readonly sizes: Int32Array;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity + 1).fill(Number.NaN);
    this.left = new Int32Array(capacity + 1);
    this.right = new Int32Array(capacity + 1);
    this.sizes = new Int32Array(capacity + 1);
  }

  set(slot: number, values: Float64Array, at: number): void {
    this.clear(slot);
    if (Number.isNaN(values[at])) return;
    const node = slot + 1;
    this.values[node] = values[at];
    this.left[node] = NONE;
    this.right[node] = NONE;
    this.root = this.insert(this.root, node);
  }

  clear(slot: number): void {
    const node = slot + 1;
    if (!Number.isNaN(this.values[node])) this.root = this.remove(this.root, node);
    this.values[node] = Number.NaN;
  }

  write(newestSlot: number, out: Float64Array, row: number): void {
    const newest = this.values[newestSlot + 1];
    if (Number.isNaN(newest)) out[row] = Number.NaN;
    else out[row] = (this.countBelow(newest, false) + this.countBelow(newest, true) + 1) / 2;
  }

  private countBelow(limit: number, withEqual: boolean): number {
    let count = 0;
    let node = this.root;
    while (node !== NONE) {
      const isBelow = this.values[node] < limit || (withEqual && this.values[node] === limit);
      if (isBelow) count += this.sizes[this.left[node]] + 1;
      node = isBelow ? this.right[node] : this.left[node];
    }
    return count;
  }

  /** The side of `parent` on which `node` belongs. Equal values go by node number. */
  private sideFor(node: number, parent: number): Int32Array {
    const { values } = this;
    const isBefore = values[node] < values[parent] || (values[node] === values[parent] && node < parent);
    return isBefore ? this.left : this.right;
  }

  private insert(top: number, node: number): number {
    if (top === NONE) return this.resize(node);
    const side = this.sideFor(node, top);
    const child = this.insert(side[top], node);
    side[top] = child;
    if (scramble(child) < scramble(top)) return this.resize(top);
    const otherSide = side === this.left ? this.right : this.left;
    side[top] = otherSide[child];
    otherSide[child] = this.resize(top);
    return this.resize(child);
  }

  private remove(top: number, node: number): number {
    if (top === node) return this.join(this.left[top], this.right[top]);
    const side = this.sideFor(node, top);
    side[top] = this.remove(side[top], node);
    return this.resize(top);
  }

  private join(lower: number, upper: number): number {
    if (lower === NONE) return upper;
    if (upper === NONE) return lower;
    if (scramble(lower) > scramble(upper)) {
      this.right[lower] = this.join(this.right[lower], upper);
      return this.resize(lower);
    }
    this.left[upper] = this.join(lower, this.left[upper]);
    return this.resize(upper);
  }

  private resize(node: number): number {
    this.sizes[node] = this.sizes[this.left[node]] + this.sizes[this.right[node]] + 1;
    return node;
  }
}
