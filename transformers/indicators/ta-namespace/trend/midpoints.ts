import { RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, midpoint, PriceChannel, periodOption } from "../../common/index.js";

/**
 * `(max x + min x) / 2` over the last n values.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.MidPoint({ period: 3 }).fit({ close: [1, 7, 2, 3] }).column("close__midpoint_3"); // => [NaN, NaN, 4, 4.5]
 */
export class MidPoint extends defineIndicator({
  type: "ta.MidPoint",
  summary: "The middle between the highest and the lowest of the last n values.",
  options: { period: periodOption(14) },
  name: ({ period }) => `midpoint_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ window: new RollingWindow(options.period) }),
  run(block, { window }) {
    window.push(block, block.inputs[0]);
    midpoint(block, window.max(), window.min(), block.outputs[0]);
  },
}) {}

/**
 * `(max H + min L) / 2` over the last n bars.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [5, 9, 7], low: [1, 4, 3] };
 * new ta.MidPrice({ period: 2 }).fit(bars).column("midprice_2"); // => [NaN, 5, 6]
 */
export class MidPrice extends defineIndicator({
  type: "ta.MidPrice",
  summary: "The middle between the highest high and the lowest low of the last n bars.",
  reads: ["high", "low"],
  options: { period: periodOption(14) },
  name: ({ period }) => `midprice_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ channel: new PriceChannel(options.period) }),
  run(block, { channel }) {
    channel.middle(block, block.inputs[0], block.inputs[1], block.outputs[0]);
  },
}) {}
