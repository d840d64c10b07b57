import { approach, option } from "../../../../src/authoring.js";
import { defineIndicator, midpoint } from "../../common/index.js";
import { DominantCycle } from "./dominant-cycle.js";

/**
 * Moves towards the median price `(H + L) / 2` by the fraction `a = max(slowLimit, fastLimit / max(1, d))`, where d
 * is the degrees by which the phase of the dominant cycle fell on this bar. The output `fama` follows the main
 * one by `a / 2`. The phase comes from Ehlers' Hilbert transform. Both averages start from 0 on the 13th bar, so
 * on a flat series they close in on the price from below.
 *
 * Warm-up: 33 rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const mama = new ta.MesaAdaptiveMovingAverage({ fastLimit: 0.5, slowLimit: 0.5 }); // a is always 0.5
 * const flat = new Array(33).fill(8);
 * mama.fit({ high: flat, low: flat }).column("mama")[32]; // => 8 - 8 / 2 ** 21
 */
export class MesaAdaptiveMovingAverage extends defineIndicator({
  type: "ta.MesaAdaptiveMovingAverage",
  summary: "Ehlers' average, which speeds up each time the price's main cycle turns (MAMA).",
  reads: ["high", "low"],
  options: {
    fastLimit: option.number("The largest fraction of a move.", { above: 0, max: 1, default: 0.5 }),
    slowLimit: option.number("The smallest fraction of a move.", { above: 0, max: 1, default: 0.05 }),
  },
  check: ({ fastLimit, slowLimit }) =>
    slowLimit <= fastLimit
      ? undefined
      : `"slowLimit" (${slowLimit}) must not exceed "fastLimit" (${fastLimit}).`,
  name: () => "mama",
  warmUp: () => 33,
  outputs: () => ["", "fama"],
  state: () => ({ cycle: new DominantCycle(), leading: 0, following: 0 }),
  run(block, state, { options: { fastLimit, slowLimit } }) {
    const price = midpoint(block, block.inputs[0], block.inputs[1]);
    const { phaseFall } = state.cycle.run(block, price);
    const [mama, fama] = block.outputs;
    let { leading, following } = state;
    for (let row = 0; row < block.length; row++) {
      if (Number.isNaN(phaseFall[row])) continue;
      const gain = Math.max(slowLimit, fastLimit / Math.max(1, phaseFall[row]));
      leading = approach(leading, price[row], gain);
      following = approach(following, leading, gain / 2);
      mama[row] = leading;
      fama[row] = following;
    }
    state.leading = leading;
    state.following = following;
  },
}) {}
