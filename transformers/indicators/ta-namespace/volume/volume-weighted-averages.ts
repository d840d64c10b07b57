import { type Block, multiply, RecordKernel, RollingWindow } from "../../../../src/authoring.js";
import { defineIndicator, periodOption } from "../../common/index.js";
import { meanBarPrice } from "../../common/mean-bar-price.js";

/** The mean of the last n prices weighted by volume, or the newest price if there was no volume. */
class VolumeWeightedMean extends RecordKernel {
  protected readonly state: { turnovers: RollingWindow; volumes: RollingWindow };

  constructor(period: number) {
    super();
    this.state = { turnovers: new RollingWindow(period), volumes: new RollingWindow(period) };
  }

  run(block: Block, price: Float64Array, volume: Float64Array, out: Float64Array): void {
    const turnover = this.state.turnovers.push(block, multiply(block, price, volume)).sum();
    const total = this.state.volumes.push(block, volume).sum();
    for (let row = 0; row < block.length; row++) {
      out[row] = total[row] === 0 ? price[row] : turnover[row] / total[row];
    }
  }
}

/**
 * `sum(C V) / sum(V)` over the last n bars. A flat window gives its price, and one without volume the close.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { close: [10, 20, 30, 40], volume: [1, 3, 0, 0] };
 * new ta.VolumeWeightedMovingAverage({ period: 2 }).fit(bars).column("vwma_2"); // => [NaN, 17.5, 20, 40]
 */
export class VolumeWeightedMovingAverage extends defineIndicator({
  type: "ta.VolumeWeightedMovingAverage",
  summary: "The mean of the last closes, weighted by volume (VWMA).",
  reads: ["close", "volume"],
  options: { period: periodOption(20) },
  name: ({ period }) => `vwma_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ mean: new VolumeWeightedMean(options.period) }),
  run(block, { mean }) {
    mean.run(block, block.inputs[0], block.inputs[1], block.outputs[0]);
  },
}) {}

/**
 * `sum(P V) / sum(V)` over the last n bars, with `P = (O + H + L + C) / 4`. A flat window gives its price, and
 * one without volume this bar's P. For the average since the day began, take `ta.IntradayVwap`.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { open: [9, 18], high: [12, 23], low: [8, 17], close: [11, 22], volume: [1, 3] };
 * new ta.VolumeWeightedAveragePriceIndicator({ period: 2 }).fit(bars).column("vwap_2"); // => [NaN, 17.5]
 */
export class VolumeWeightedAveragePriceIndicator extends defineIndicator({
  type: "ta.VolumeWeightedAveragePriceIndicator",
  summary: "The mean price of the last bars, weighted by volume (VWAP).",
  reads: ["open", "high", "low", "close", "volume"],
  options: { period: periodOption(14) },
  name: ({ period }) => `vwap_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options }) => ({ mean: new VolumeWeightedMean(options.period) }),
  run(block, { mean }) {
    mean.run(block, meanBarPrice(block), block.inputs[4], block.outputs[0]);
  },
}) {}
