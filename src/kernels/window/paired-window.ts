import * as v from "valibot";
import { EMPTY } from "../../math/arrays.js";
import { correlationOfSums } from "../../math/pearson.js";
import { Kernel } from "../../state/carried.js";
import type { Undo } from "../../state/journal.js";
import type { StateTable } from "../../state/state-table.js";
import { damagedState, readSaved } from "../../state/validate.js";
import { ratio, wherePresent } from "../arithmetic.js";
import type { Block } from "../block.js";
import { History } from "../history.js";
import { coMoments, SecondSeries } from "./co-moments.js";
import { layoutOf, type WindowLayout, type WindowSize } from "./layout.js";
import { PivotTracker } from "./pivot-tracker.js";
import { fillCounts, NO_BLOCK } from "./view.js";

const savedPairs = v.strictObject({ x: v.unknown(), y: v.unknown() });

/**
 * The last rows of two series, and statistics of the rows where both are present, in O(1) a row. `push` a
 * block, then ask for any statistics; each gives one value for each row of the block, in `out` or in scratch.
 * A value is NaN while there are fewer than `minPeriods` pairs. A flat side has a variance of exactly 0.
 */
export class PairedWindow extends Kernel {
  private readonly layout: WindowLayout;
  private readonly ys: History;
  private readonly moments = new SecondSeries();
  private tracker: PivotTracker | undefined = undefined;
  private products: Float64Array = EMPTY;
  private block: Block = NO_BLOCK;

  /** @param minPeriods By default all rows of the window, or 1 for a time window. 0 acts as 1. */
  constructor(size: WindowSize, minPeriods?: number) {
    super();
    this.layout = layoutOf(size, minPeriods);
    this.ys = new History(this.layout.maxRows);
  }

  push(block: Block, x: Float64Array, y: Float64Array): this {
    const { layout, ys, moments } = this;
    this.block = block;
    layout.push(block, wherePresent(block, x, y));
    ys.push(block, y).trim(layout.heldRows);
    moments.ys = ys.values;
    moments.shift = ys.first - layout.stretch(0).first;
    moments.squaresOfX = block.scratch();
    moments.squaresOfY = block.scratch();
    this.products = block.scratch();
    this.tracker ??= new PivotTracker(coMoments(moments), layout);
    this.tracker.run(layout, this.products);
    return this;
  }

  /** The pairs in the window. Never NaN. */
  count(out = this.block.scratch()): Float64Array {
    return fillCounts(this.layout, out);
  }

  /** Divides by the count less `ddof`. */
  covariance(ddof: number, out = this.block.scratch()): Float64Array {
    return this.average(this.products, ddof, out);
  }

  /** Divides by the count less `ddof`. */
  varianceOfX(ddof: number, out = this.block.scratch()): Float64Array {
    return this.average(this.moments.squaresOfX, ddof, out);
  }

  /** Divides by the count less `ddof`. */
  varianceOfY(ddof: number, out = this.block.scratch()): Float64Array {
    return this.average(this.moments.squaresOfY, ddof, out);
  }

  /** Pearson's correlation; NaN if either side is flat. */
  correlation(out = this.block.scratch()): Float64Array {
    const { products } = this;
    const { squaresOfX, squaresOfY } = this.moments;
    const { length } = this.block;
    for (let row = 0; row < length; row++) {
      out[row] = correlationOfSums(products[row], squaresOfX[row], squaresOfY[row]);
    }
    return out;
  }

  /** The slope of the least-squares line of y on x; NaN if x is flat. */
  slope(out = this.block.scratch()): Float64Array {
    const { products } = this;
    const { squaresOfX } = this.moments;
    const { length } = this.block;
    for (let row = 0; row < length; row++) out[row] = ratio(products[row], squaresOfX[row]);
    return out;
  }

  save(): unknown {
    return { x: this.layout.save(), y: this.ys.save() };
  }

  load(saved: unknown): void {
    const { x, y } = readSaved(savedPairs, saved, "pairs");
    this.layout.load(x);
    this.ys.load(y);
    if (this.ys.length !== this.layout.heldRows) throw damagedState("pairs: the two series differ in length");
  }

  checkpoint(): Undo {
    const { tracker } = this;
    const undos = [this.layout.checkpoint(), this.ys.checkpoint(), tracker?.checkpoint()];
    return () => {
      this.tracker = tracker;
      for (const undo of undos) undo?.();
    };
  }

  /** @internal */
  override moveInto(table: StateTable): boolean {
    return this.layout.moveInto(table) && this.ys.moveInto(table);
  }

  private average(sums: Float64Array, ddof: number, out: Float64Array): Float64Array {
    const { layout } = this;
    for (let number = 0; number < layout.stretchCount; number++) {
      const { first, from, to, present } = layout.stretch(number);
      const hasEnough = present >= layout.minPeriods && present > ddof;
      const divisor = hasEnough ? present * (present - ddof) : Number.NaN;
      for (let row = from - first; row < to - first; row++) out[row] = sums[row] / divisor;
    }
    return out;
  }
}
