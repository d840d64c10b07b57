// A number's size tells its unit. One cell of another size must not decide for a whole column.
import type { StampUnit } from "../cells/stamp.js";
import { Misfits, type Spot } from "./misfits.js";

/** The sizes that times have in each unit: serials from 1927 to 2119, the others from 1973 to 2103. */
export const SIZES = {
  serial: { from: 10_000, to: 80_000 },
  s: { from: 1e8, to: 4.2e9 },
  ms: { from: 1e11, to: 4.2e12 },
  us: { from: 1e14, to: 4.2e15 },
  ns: { from: 1e17, to: 4.2e18 },
} satisfies Partial<Record<StampUnit, object>>;

/** A column that is so narrow comes nowhere near 1970, or near the 0 of a counter. */
const NARROW_RATIO = { serial: 1.5, epoch: 4 };
/** How far from the others an odd number lies, in a narrow column and in any other. */
const FAR_RATIO = { narrow: 2, wide: 100 };

/** The numbers of a column that have the size of one unit, and the nearest that do not. */
export class SizeClass {
  readonly misfits = new Misfits();
  count = 0;
  private least = Number.POSITIVE_INFINITY;
  private most = Number.NEGATIVE_INFINITY;
  private below = Number.NEGATIVE_INFINITY;
  private above = Number.POSITIVE_INFINITY;
  private readonly sizes: { readonly from: number; readonly to: number };

  constructor(readonly unit: keyof typeof SIZES) {
    this.sizes = SIZES[unit];
  }

  add(value: number, spot: Spot): void {
    if (value < this.sizes.from) this.below = Math.max(this.below, value);
    else if (value > this.sizes.to) this.above = Math.min(this.above, value);
    else {
      this.count++;
      this.least = Math.min(this.least, value);
      this.most = Math.max(this.most, value);
      return;
    }
    this.misfits.add(spot);
  }

  /** Whether most numbers have this size, and the others lie too far off to belong to the same series. */
  get hasOddCells(): boolean {
    const { least, most, below, above, misfits } = this;
    if (misfits.count === 0 || misfits.count > this.count) return false;
    if (most / least < NARROW_RATIO[this.unit === "serial" ? "serial" : "epoch"]) {
      // A few steps of a counter, or a few times around 1970, prove nothing.
      const isProof =
        this.count > misfits.count ||
        (this.unit !== "serial" && below > 0) ||
        above < Number.POSITIVE_INFINITY;
      return isProof && below < least / FAR_RATIO.narrow && above > most * FAR_RATIO.narrow;
    }
    const isBelowFar = below === Number.NEGATIVE_INFINITY || (below > 0 && below < least / FAR_RATIO.wide);
    return this.unit !== "serial" && isBelowFar && above > most * FAR_RATIO.wide;
  }
}
