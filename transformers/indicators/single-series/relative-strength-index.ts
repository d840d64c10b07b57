import {
  type Block,
  defineFeature,
  type ExponentialAverage,
  History,
  option,
  ratio,
} from "../../../src/authoring.js";
import { createSmoothedAverage } from "../../averages/ema.js";

type Strength = { history: History; gains: ExponentialAverage; losses: ExponentialAverage };

export function createStrength(period: number): Strength {
  return {
    history: new History(1),
    gains: createSmoothedAverage(period),
    losses: createSmoothedAverage(period),
  };
}

export function relativeStrength(block: Block, state: Strength, out = block.scratch()): Float64Array {
  const input = block.inputs[0];
  const previous = state.history.push(block, input).lag(block, 1);
  const gains = block.scratch();
  const losses = block.scratch();
  for (let row = 0; row < block.length; row++) {
    const change = input[row] - previous[row];
    gains[row] = (Math.abs(change) + change) / 2;
    losses[row] = (Math.abs(change) - change) / 2;
  }
  state.gains.run(block, gains, gains);
  state.losses.run(block, losses, losses);
  for (let row = 0; row < block.length; row++) out[row] = 100 * ratio(gains[row], gains[row] + losses[row]);
  return out;
}

/**
 * `100 U / (U + D)`, where U and D are the `SmoothedMovingAverage` of the rises and of the falls from one row
 * to the next. It is 100 while the series has only risen, and NaN while it has not moved at all.
 *
 * Warm-up: n + 1 rows.
 *
 * Missing values: a missing row, and the row after it, repeat the last output.
 *
 * @example
 * new RelativeStrengthIndex({ lookbackPeriod: 2 }).fit([1, 4, 3]).column("value__rsi_2"); // => [NaN, NaN, 75]
 */
export class RelativeStrengthIndex extends defineFeature({
  type: "RelativeStrengthIndex",
  summary: "The fraction of recent movement that was upward, from 0 to 100 (RSI).",
  options: { lookbackPeriod: option.count("The period n of both averages.", { default: 8 }) },
  name: ({ lookbackPeriod }) => `rsi_${lookbackPeriod}`,
  warmUp: ({ lookbackPeriod }) => lookbackPeriod + 1,
  infallible: true,
  fixedState: true,
  state: ({ options }) => createStrength(options.lookbackPeriod),
  run(block, state) {
    relativeStrength(block, state, block.outputs[0]);
  },
}) {}
