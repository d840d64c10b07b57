import { defineFeature, divide, RunningSum } from "../../src/authoring.js";
import { WEIGHT_OPTION, weighRows, weightInput } from "./weight-column.js";

/**
 * `Σ x w / Σ w` over all rows so far. It is NaN while the weights sum to 0.
 *
 * Warm-up: 1 row.
 *
 * Missing values: a row that lacks x or w repeats the last output.
 *
 * @example
 * const average = new SeriesWeightedAverage({ columns: ["price"], weight: "volume" });
 * average.fit({ price: [10, 20], volume: [1, 3] }).column("price__swa"); // => [10, 17.5]
 */
export class SeriesWeightedAverage extends defineFeature({
  type: "SeriesWeightedAverage",
  summary: "The mean of all rows so far, weighted by another column.",
  options: WEIGHT_OPTION,
  name: () => "swa",
  alsoReads: weightInput,
  infallible: true,
  fixedState: true,
  state: () => ({ products: new RunningSum(), weights: new RunningSum() }),
  run(block, sums) {
    const { products, weights } = weighRows(block);
    divide(block, sums.products.run(block, products), sums.weights.run(block, weights), block.outputs[0]);
  },
}) {}
