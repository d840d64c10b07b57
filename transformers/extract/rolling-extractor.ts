import * as v from "valibot";
import { defineFeature, option, RollingWindow } from "../../src/authoring.js";
import { suggest } from "../../src/wording.js";
import { type CalculatorName, isCalculatorName, MINIMAL_CALCULATORS } from "./minimal.js";

type Calculators = "minimal" | Record<string, null>;

function requestedNames(calculators: Calculators): string[] {
  return Object.keys(calculators === "minimal" ? MINIMAL_CALCULATORS : calculators);
}

function chosenCalculators(calculators: Calculators): CalculatorName[] {
  return requestedNames(calculators).filter(isCalculatorName);
}

/**
 * tsfresh's calculators on the last `window` rows, each as an output of its own name. The preset `minimal` has
 * `sum_values`, `median`, `mean`, `length`, `standard_deviation`, `variance`, `root_mean_square`, `maximum`,
 * `absolute_maximum` and `minimum`. A map such as `{ mean: null }` chooses among them. The variance divides by
 * the count.
 *
 * Warm-up: `window` rows.
 *
 * Missing values: a window with a gap gives NaN.
 *
 * @example
 * const extractor = new RollingExtractor({ window: 2 });
 * extractor.fit([1, -7, 2]).column("value__extract_2__absolute_maximum"); // => [NaN, 7, 7]
 */
export class RollingExtractor extends defineFeature({
  type: "RollingExtractor",
  stage: "extract",
  summary: "tsfresh's calculators on a trailing window.",
  options: {
    window: option.count("The rows in the window."),
    calculators: option.custom(
      "What to compute.",
      '"minimal", or a map from calculators\' names to null',
      v.union([v.literal("minimal"), v.pipe(v.record(v.string(), v.null()), v.minEntries(1))]),
      { default: "minimal" },
    ),
  },
  check({ calculators }) {
    const unknown = requestedNames(calculators).find((name) => !isCalculatorName(name));
    return unknown === undefined
      ? undefined
      : `there is no calculator "${unknown}".${suggest(unknown, requestedNames("minimal"))}`;
  },
  name: ({ window }) => `extract_${window}`,
  warmUp: ({ window }) => window,
  outputs: ({ options }) => chosenCalculators(options.calculators),
  infallible: true,
  prepare: ({ options }) => chosenCalculators(options.calculators).map((name) => MINIMAL_CALCULATORS[name]),
  state: ({ options }) => ({ window: new RollingWindow(options.window) }),
  run(block, { window }, { options, prepared: calculators }) {
    window.push(block, block.inputs[0]);
    for (let position = 0; position < calculators.length; position++) {
      calculators[position](block, window, block.outputs[position], options.window);
    }
  },
}) {}
