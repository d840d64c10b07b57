// Averages whose speed depends on the input.

import {
  AdaptiveAverage,
  approach,
  type Block,
  efficiencies,
  RecordKernel,
  WindowStatistic,
  wherePresent,
} from "../../../src/authoring.js";
import type { Average } from "./average.js";
import { SimpleAverage } from "./window-averages.js";

export const KAUFMAN_FAST_PERIOD = 2;
export const KAUFMAN_SLOW_PERIOD = 30;

/** Kaufman's efficiency ratio over n changes; 1 on a flat window. */
export class EfficiencyRatio extends WindowStatistic {
  constructor(period: number) {
    super(efficiencies(1), period + 1);
  }
}

export class KaufmanAverage extends RecordKernel implements Average {
  protected readonly state: { efficiency: EfficiencyRatio; average: AdaptiveAverage };
  private readonly fast: number;
  private readonly slow: number;

  constructor(period: number, fastPeriod = KAUFMAN_FAST_PERIOD, slowPeriod = KAUFMAN_SLOW_PERIOD) {
    super();
    this.state = { efficiency: new EfficiencyRatio(period), average: new AdaptiveAverage() };
    this.fast = 2 / (fastPeriod + 1);
    this.slow = 2 / (slowPeriod + 1);
  }

  run(block: Block, input: Float64Array, out?: Float64Array): Float64Array {
    const { fast, slow } = this;
    const efficiency = this.state.efficiency.run(block, input);
    const gains = block.scratch();
    for (let row = 0; row < block.length; row++) {
      const root = efficiency[row] * (fast - slow) + slow;
      // Until there is an efficiency, a gain of 1 keeps the average on the input.
      gains[row] = Number.isNaN(root) ? 1 : root * root;
    }
    return wherePresent(block, this.state.average.run(block, input, gains, gains), efficiency, out);
  }
}

/** McGinley's dynamic. Its gain is held to 1: beyond that it overshoots the input, and soon diverges. */
export class McGinleyAverage extends RecordKernel implements Average {
  protected readonly state: { seed: Average; average: number };

  constructor(private readonly period: number) {
    super();
    this.state = { seed: new SimpleAverage(period), average: Number.NaN };
  }

  run(block: Block, input: Float64Array, out = block.scratch()): Float64Array {
    const { period } = this;
    let { average } = this.state;
    const seeds = this.state.seed.run(block, input);
    for (let row = 0; row < block.length; row++) {
      const value = input[row];
      if (Number.isNaN(average)) {
        average = seeds[row];
      } else {
        const squaredRatio = (average / value) * (average / value);
        const gain = (squaredRatio * squaredRatio) / period;
        // An average of 0 has no gain, and would stay there for good.
        average = gain < 1 && average !== 0 ? approach(average, value, gain) : value;
      }
      out[row] = average;
    }
    this.state.average = average;
    return out;
  }
}
