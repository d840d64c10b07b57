import { NopeekError } from "../errors.js";
import { RecordKernel } from "../state/carried.js";
import { showInstant } from "../time/instant.js";
import type { Block } from "./block.js";
import { approach } from "./exponential-average.js";

export interface TimeDecaySettings {
  /** In milliseconds. */
  readonly halflife: number;
  readonly minPeriods: number;
  /** Whether the time that ends on a missing row is left uncounted. */
  readonly ignoreNa: boolean;
}

/** The mean of all values so far, each weighted by 0.5^(its age / halflife). The block's last input is the times. */
export class TimeDecayedAverage extends RecordKernel {
  protected readonly state = { mean: Number.NaN, weight: 0, lastTime: Number.NaN, count: 0 };

  constructor(private readonly settings: TimeDecaySettings) {
    super();
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const times = block.inputs[block.inputs.length - 1];
    const { halflife, minPeriods, ignoreNa } = this.settings;
    let { mean, weight, lastTime, count } = this.state;
    for (let row = 0; row < block.length; row++) {
      const time = times[row];
      if (time < lastTime) {
        const reason = `times must not decrease, but ${showInstant(time)} follows ${showInstant(lastTime)}. Sort the rows, or set "time".`;
        throw new NopeekError("TIME_ORDER", reason, { row });
      }
      const value = input[row];
      const isPresent = Number.isFinite(value);
      if (weight > 0 && (isPresent || !ignoreNa)) weight *= 0.5 ** ((time - lastTime) / halflife);
      if (isPresent) {
        weight += 1;
        const next = weight === 1 ? value : mean + (value - mean) / weight;
        mean = Number.isFinite(next) ? next : approach(mean, value, 1 / weight);
        if (count < minPeriods) count++;
      }
      lastTime = time;
      out[row] = count < minPeriods ? Number.NaN : mean;
    }
    Object.assign(this.state, { mean, weight, lastTime, count });
    return out;
  }
}
