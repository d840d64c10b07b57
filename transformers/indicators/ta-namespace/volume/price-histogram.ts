import type { Block, History } from "../../../../src/authoring.js";
import { compare } from "../../common/rounding.js";

/**
 * The weight at each price level of a window that slides over one block. The window's bars are kept in order of
 * level and are totalled anew for each row, so a bar that has left leaves no residue.
 */
export class PriceHistogram {
  /** The first `size` entries count, lowest level first. */
  readonly levels: Float64Array;
  readonly weights: Float64Array;
  size = 0;
  total = 0;
  /** Positions in the two histories, by level and then by age. */
  private readonly order: Int32Array;
  private held = 0;

  /** The histories keep `period - 1` bars, and have both just been pushed. */
  constructor(
    block: Block,
    private readonly period: number,
    private readonly barLevels: History,
    private readonly barWeights: History,
  ) {
    const { first, oldest } = barLevels;
    const capacity = Math.min(period, first - oldest + block.length);
    this.levels = block.scratch(capacity);
    this.weights = block.scratch(capacity);
    this.order = block.indexScratch(capacity);
    for (let at = oldest; at < first; at++) this.insert(at);
  }

  /** Moves the window on to end at the block's next row. Says whether it is full. */
  slideTo(row: number): boolean {
    const newest = this.barLevels.first + row;
    if (this.held === this.period) this.remove(newest - this.period);
    this.insert(newest);
    if (this.held < this.period) return false;
    this.tally();
    return true;
  }

  /** The entry with the most weight; of equals, the nearest to the middle entry and then the lower. */
  heaviest(): number {
    const { weights, size } = this;
    const middle = Math.floor((size - 1) / 2);
    let best = 0;
    for (let entry = 1; entry < size; entry++) {
      const isNearer = Math.abs(entry - middle) < Math.abs(best - middle);
      if (weights[entry] > weights[best] || (weights[entry] === weights[best] && isNearer)) best = entry;
    }
    return best;
  }

  /** The entries around one that hold more than a weight. It grows by the heavier neighbour, the upper on a tie. */
  areaAround(start: number, weight: number): { low: number; high: number } {
    const { weights } = this;
    const last = this.size - 1;
    let low = start;
    let high = start;
    let held = weights[start];
    while (weight > 0 && compare(held, weight) <= 0 && high - low < last) {
      const growsUp = low === 0 || (high < last && weights[high + 1] >= weights[low - 1]);
      held += growsUp ? weights[++high] : weights[--low];
    }
    return { low, high };
  }

  private insert(position: number): void {
    const { order } = this;
    const { values } = this.barLevels;
    let slot = this.held++;
    for (; slot > 0 && values[order[slot - 1]] > values[position]; slot--) order[slot] = order[slot - 1];
    order[slot] = position;
  }

  private remove(position: number): void {
    const { order } = this;
    this.held--;
    for (let slot = order.indexOf(position); slot < this.held; slot++) order[slot] = order[slot + 1];
  }

  private tally(): void {
    const { order, levels, weights, held, barLevels, barWeights } = this;
    const shift = barWeights.first - barLevels.first;
    let size = 0;
    let total = 0;
    for (let slot = 0; slot < held; slot++) {
      const level = barLevels.values[order[slot]];
      const weight = barWeights.values[order[slot] + shift];
      if (size === 0 || level !== levels[size - 1]) {
        levels[size] = level;
        weights[size++] = 0;
      }
      weights[size - 1] += weight;
      total += weight;
    }
    this.size = size;
    this.total = total;
  }
}
