import { finiteOrNull } from "./encoding.js";
import type { Statistics } from "./model.js";

/** The statistics of one column over every row, gathered a batch at a time. */
export class Tally {
  private present = 0;
  private warmingUp = 0;
  private missing = 0;
  private min = Number.POSITIVE_INFINITY;
  private max = Number.NEGATIVE_INFINITY;
  /** The sums are of distances from the first value, which a large offset does not spoil. */
  private origin = Number.NaN;
  private total = 0;
  private squares = 0;

  constructor(private readonly warmUp: number) {}

  /** `ordinals` count each row within its group, from 1. */
  add(values: Float64Array, ordinals: Int32Array): void {
    if (this.present === 0) this.origin = values.find(Number.isFinite) ?? Number.NaN;
    const { origin, warmUp } = this;
    let { min, max, total, squares } = this;
    let warmingUp = 0;
    let missing = 0;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (Number.isFinite(value)) {
        if (value < min) min = value;
        if (value > max) max = value;
        total += value - origin;
        squares += (value - origin) * (value - origin);
      } else if (ordinals[row] < warmUp) warmingUp++;
      else missing++;
    }
    this.min = min;
    this.max = max;
    this.total = total;
    this.squares = squares;
    this.warmingUp += warmingUp;
    this.missing += missing;
    this.present += values.length - warmingUp - missing;
  }

  get statistics(): Statistics {
    const { present, warmingUp, missing, total } = this;
    const spread = Math.max(0, this.squares - (total * total) / present);
    return {
      present,
      warmingUp,
      missing,
      min: finiteOrNull(this.min),
      max: finiteOrNull(this.max),
      mean: finiteOrNull(this.origin + total / present),
      std: finiteOrNull(Math.sqrt(spread / (present - 1))),
    };
  }
}
