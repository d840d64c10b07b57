import { checkMinPeriods, defineFeature, option, RollingWindow } from "../../src/authoring.js";
import { toReducer } from "../../src/math/operations.js";
import { applyLinear, linearWeighting } from "./linear-weights.js";
import { TAPERS, taperWeighting } from "./shapes.js";
import { TaperedSums } from "./tapered-sums.js";

/** Above this, the Bessel function overflows. */
const LARGEST_BETA = 700;

/**
 * An operation over the products `weight[i] * x[i]` of a window, with i = 0 at its oldest row. `equal` weighs
 * each row 1. `linear` weighs them 1, 2, 3, …, scaled to sum to 1 over the non-missing rows. The other shapes are
 * SciPy's windows and are not scaled, so their output is not on the scale of x. Until the window is full, the
 * weights are built for the rows that exist.
 *
 * `equal` with a named operation, and `linear` with `sum` or `mean`, cost the same for any window. The rest
 * read the whole window on every row.
 *
 * Warm-up: `minPeriods` rows.
 *
 * Missing values: a missing row keeps its place and its weight, and is left out of the operation.
 *
 * @example
 * const average = new WeightedWindowFeature({ shape: "linear", window: 3 });
 * average.fit([3, 6, 12]).column("value__linear_3"); // => [3, 5, 8.5]
 */
export class WeightedWindowFeature extends defineFeature({
  type: "WeightedWindowFeature",
  summary: "An operation over a window whose rows are weighted by one of 16 shapes.",
  options: {
    shape: option.choice("The shape of the weights.", ["equal", "linear", ...TAPERS]),
    window: option.count("The rows in the window.", { default: 3 }),
    minPeriods: option.count("The non-missing values that the window needs.", { min: 0, default: 1 }),
    symmetric: option.flag("Takes SciPy's symmetric window, not its periodic one.", { default: false }),
    operation: option.operation("By default `sum` for `linear`, else `mean`. `std` divides by the count.", {
      optional: true,
    }),
    std: option.number("The width of `gaussian`, in rows.", { above: 0, default: 1 }),
    beta: option.number("The steepness of `kaiser`.", { min: 0, max: LARGEST_BETA, default: 7 }),
    tau: option.number("The decay length of `exponential`, in rows.", { above: 0, default: 1 }),
    center: option.number("The i at which `exponential` peaks. By default, the middle.", { optional: true }),
  },
  check(options) {
    if (options.symmetric && options.center !== undefined)
      return '"center" cannot be set on a "symmetric" window.';
    return checkMinPeriods(options, "minPeriods", options.window);
  },
  name: ({ shape, window }) => `${shape}_${window}`,
  warmUp: ({ minPeriods }) => Math.max(1, minPeriods),
  infallible: true,
  fixedState: true,
  prepare({ options }) {
    const { shape, operation = shape === "linear" ? "sum" : "mean" } = options;
    const isTapered = shape !== "equal" && shape !== "linear";
    const weighting = isTapered ? taperWeighting(shape, options) : linearWeighting();
    const isSummed = isTapered && (operation === "sum" || operation === "mean");
    const sums = isSummed ? new TaperedSums(weighting.weights, operation === "mean") : undefined;
    return { operation, weighting, sums, reducer: toReducer(operation) };
  },
  state: ({ options }) => ({ window: new RollingWindow(options.window, options.minPeriods) }),
  run(block, { window }, { options: { shape }, prepared: { operation, weighting, sums, reducer } }) {
    const out = block.outputs[0];
    window.push(block, block.inputs[0]);
    if (shape === "equal") window.apply(operation, out);
    else if (shape === "linear") applyLinear(block, window, operation, weighting, out);
    else if (sums) sums.run(block, window.view, out);
    else window.reduce(reducer, weighting, out);
  },
}) {}
