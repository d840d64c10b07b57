import { checkMinPeriods, defineFeature, divide, option, RollingWindow } from "../../src/authoring.js";
import { WEIGHT_OPTION, weighRows, weightInput } from "./weight-column.js";

/**
 * `operation(x w) / operation(w)` over a window. With `mean` or `sum` it is the weighted moving average. A
 * divisor of 0 gives NaN.
 *
 * Warm-up: `minPeriods` rows, and at least 2 for `std`.
 *
 * Missing values: a row counts only if both x and w are present.
 *
 * @example
 * const average = new SeriesWeightedMovingFeature({ columns: ["price"], weight: "volume", lookbackPeriod: 2 });
 * average.fit({ price: [10, 20, 40], volume: [1, 3, 1] }).column("price__swmf_2"); // => [NaN, 17.5, 25]
 */
export class SeriesWeightedMovingFeature extends defineFeature({
  type: "SeriesWeightedMovingFeature",
  summary: "A window statistic weighted by another column, such as the volume-weighted moving average.",
  options: {
    ...WEIGHT_OPTION,
    lookbackPeriod: option.count("The rows in the window.", { default: 4 }),
    minPeriods: option.count("The non-missing rows that the window needs. By default, all.", {
      min: 0,
      optional: true,
    }),
    operation: option.operation("Applied to the products and to the weights.", { default: "mean" }),
  },
  check: (options) => checkMinPeriods(options, "minPeriods", options.lookbackPeriod),
  name: ({ lookbackPeriod }) => `swmf_${lookbackPeriod}`,
  alsoReads: weightInput,
  warmUp: ({ lookbackPeriod, minPeriods, operation }) =>
    Math.max(operation === "std" ? 2 : 1, minPeriods ?? lookbackPeriod),
  infallible: true,
  fixedState: true,
  state: ({ options: { lookbackPeriod, minPeriods } }) => ({
    products: new RollingWindow(lookbackPeriod, minPeriods),
    weights: new RollingWindow(lookbackPeriod, minPeriods),
  }),
  run(block, windows, { options: { operation } }) {
    const { products, weights } = weighRows(block);
    const dividend = windows.products.push(block, products).apply(operation);
    divide(block, dividend, windows.weights.push(block, weights).apply(operation), block.outputs[0]);
  },
}) {}
