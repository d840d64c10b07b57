import { AdaptiveAverage, defineFeature, divide, option, RollingWindow } from "../../src/authoring.js";
import { WEIGHT_OPTION, weightInput } from "./weight-column.js";

/**
 * Starts at x, and then moves by `g (x - y)`, where g is this row's share of the weight in the window.
 *
 * Warm-up: 1 row.
 *
 * Missing values: a row that lacks x or w, or whose window's weights sum to 0, repeats the last output. A
 * non-missing weight counts in the sum even where its x is missing.
 *
 * @example
 * const average = new ElasticSeriesWeightedAverage({ columns: ["price"], weight: "volume" });
 * average.fit({ price: [10, 20], volume: [1, 3] }).column("price__eswa_4"); // => [10, 17.5]
 */
export class ElasticSeriesWeightedAverage extends defineFeature({
  type: "ElasticSeriesWeightedAverage",
  summary: "An average that each row moves by its share of the recent weight (EVWMA).",
  options: {
    ...WEIGHT_OPTION,
    weightSumLookback: option.count("The rows whose weights are summed.", { default: 4 }),
  },
  name: ({ weightSumLookback }) => `eswa_${weightSumLookback}`,
  alsoReads: weightInput,
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({
    window: new RollingWindow(options.weightSumLookback, 1),
    average: new AdaptiveAverage(),
  }),
  run(block, { window, average }) {
    const weights = block.inputs[1];
    const gains = divide(block, weights, window.push(block, weights).sum());
    average.run(block, block.inputs[0], gains, block.outputs[0]);
  },
}) {}
