import type { FeatureClass, Identity, NoOptions } from "../../engine/feature-class.js";
import { RollingWindow } from "../../kernels/window/rolling-window.js";
import { requireNumber } from "../../math/operations.js";
import { checkMinPeriods } from "../../options/checks.js";
import type { Option, OptionSchemas } from "../../options/declare.js";
import { count } from "../../options/option.js";
import type { GivenOptions, ParsedOptions } from "../../options/parse.js";
import { snakeCase } from "../../wording.js";
import { type AllOptions, defineFeature } from "./define.js";

type WindowOptions = {
  readonly window: Option<number, { default: number }>;
  readonly minPeriods: Option<number, { optional: true }>;
};

interface WindowFeatureDefinition<Own extends OptionSchemas> extends Identity<Own> {
  /** The default of the option `window`. */
  readonly window: number;
  /** Gets its own copy of the window's non-missing values, oldest first. */
  compute(values: Float64Array, options: ParsedOptions<Own & WindowOptions>): number;
}

/** The short form of `defineFeature` for a function of the last n values. It adds `window` and `minPeriods`. */
export function defineWindowFeature<Own extends OptionSchemas = NoOptions>(
  definition: WindowFeatureDefinition<Own>,
): FeatureClass<
  GivenOptions<AllOptions<Own & WindowOptions, "each", false>>,
  unknown,
  Record<string, number>
>;
export function defineWindowFeature({
  window,
  compute,
  ...identity
}: WindowFeatureDefinition<NoOptions>): FeatureClass<never, unknown, Record<string, number>> {
  return defineFeature({
    ...identity,
    options: {
      window: count("The rows in the window.", { default: window }),
      minPeriods: count("The non-missing values that a window needs. By default, all.", {
        min: 0,
        optional: true,
      }),
      ...identity.options,
    },
    check: (options) => checkMinPeriods(options, "minPeriods", options.window),
    name: (options) => `${snakeCase(identity.type)}_${options.window}`,
    warmUp: (options) => Math.max(1, options.minPeriods ?? options.window),
    state: ({ options }) => ({ window: new RollingWindow(options.window, options.minPeriods) }),
    run(block, state, { options }) {
      const reducer = (values: Float64Array): number =>
        requireNumber(compute(values.slice(), options), identity.type);
      state.window.push(block, block.inputs[0]).reduce(reducer, undefined, block.outputs[0]);
    },
  });
}
