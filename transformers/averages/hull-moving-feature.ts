import { combine, defineFeature, option, RollingWindow } from "../../src/authoring.js";
import { applyLinear, linearWeighting } from "../windows/linear-weights.js";

function windowSizes(window: number): { half: number; root: number } {
  return { half: Math.ceil(window / 2), root: Math.ceil(Math.sqrt(window)) };
}

/**
 * `WMA(2 WMA(x, ceil(n / 2)) - WMA(x, n), ceil(sqrt(n)))`, where WMA is `WeightedWindowFeature` with the
 * shape `linear`. Its weights sum to 1, so the operation `sum` gives the usual Hull average.
 *
 * Warm-up: 1 row by default. Each window needs `minPeriods` values, or all its rows if it is shorter.
 *
 * Missing values: each window weighs its non-missing rows only.
 *
 * @example
 * const hull = new HullMovingFeature({ window: 4, minPeriods: 4 });
 * hull.fit([1, 2, 3, 4, 5, 6]).column("value__hull_4"); // => [NaN, NaN, NaN, NaN, 5, 6]
 */
export class HullMovingFeature extends defineFeature({
  type: "HullMovingFeature",
  summary: "The Hull moving average, which follows a steady trend without lag.",
  options: {
    window: option.count("The n of the formula.", { min: 2, default: 4 }),
    minPeriods: option.count("The non-missing values that each window needs.", { min: 0, default: 1 }),
    operation: option.operation("Applied to the weighted values of each window.", { default: "sum" }),
  },
  name: ({ window }) => `hull_${window}`,
  warmUp({ window, minPeriods }) {
    const needed = Math.max(1, minPeriods);
    return Math.min(needed, window) + Math.min(needed, windowSizes(window).root) - 1;
  },
  infallible: true,
  fixedState: true,
  prepare: () => linearWeighting(),
  state({ options: { window, minPeriods } }) {
    const { half, root } = windowSizes(window);
    const windowOf = (size: number): RollingWindow => new RollingWindow(size, Math.min(minPeriods, size));
    return { half: windowOf(half), whole: windowOf(window), root: windowOf(root) };
  },
  run(block, { half, whole, root }, { options: { operation }, prepared }) {
    const fast = applyLinear(block, half.push(block, block.inputs[0]), operation, prepared);
    const slow = applyLinear(block, whole.push(block, block.inputs[0]), operation, prepared);
    root.push(block, combine(block, 2, fast, -1, slow));
    applyLinear(block, root, operation, prepared, block.outputs[0]);
  },
}) {}
