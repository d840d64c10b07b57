import { checkFunctionNames, defineFeature, option } from "../../src/authoring.js";
import {
  type Encodings,
  encodingOutputs,
  encodingsSchema,
  learnEncodings,
  lookUp,
  OPERATIONS_OPTION,
} from "./target-table.js";
import { MISSING_OPTION } from "./vocabulary.js";

/**
 * `CategoricalEncoding` pulled towards the statistic of all rows: `(n s + m G) / (n + m)`. Here n is the number
 * of the category's training rows, s the operation over their targets, G the operation over all targets, and m the
 * weight of the overall statistic. The training rows' own outputs are out-of-fold.
 *
 * A target of text holds classes, and each counts as 1 against the others, so that the mean is its probability. Two classes
 * give one output, for the later in sort order; more give an output `is_<class>` for each. Booleans count as 0 and 1.
 *
 * Warm-up: none. With `time`, the training rows of the first time are NaN.
 *
 * Missing values: training rows without a target are left out. A missing or unseen category gives G, as does one
 * whose s is NaN.
 * With `missingAsCategory`, missing values are encoded like any other category.
 *
 * @example
 * const encoding = new SmoothedEncoding({ columns: ["city"], target: "sold", weightOfOverall: 2 });
 * encoding.fit({ city: ["Oslo", "Lima", "Oslo"], sold: [1, 8, 3] });
 * encoding.transform({ city: ["Oslo", "Accra"] }).column("city__smoothed"); // => [3, 4]
 */
export class SmoothedEncoding extends defineFeature({
  type: "SmoothedEncoding",
  summary:
    "Smoothed target encoding: a statistic of the target for each category, shrunk towards that of all rows.",
  options: {
    ...OPERATIONS_OPTION,
    weightOfOverall: option.number(
      "The m of the formula: a fraction of the training rows if below 1, else a number of rows.",
      {
        min: 0,
        default: 0.3,
      },
    ),
    ...MISSING_OPTION,
  },
  reads: "categories",
  readsTarget: true,
  takesClasses: true,
  check: ({ operations }) =>
    operations.length > 1 ? checkFunctionNames("operations", operations) : undefined,
  name: () => "smoothed",
  learn(sample, context): Encodings[] {
    const { weightOfOverall } = context.options;
    return learnEncodings(sample, context, ({ all, byCategory }, reduce) => {
      const overallWeight = weightOfOverall < 1 ? weightOfOverall * all.length : weightOfOverall;
      const overall = reduce(all);
      const shrink = (targets: Float64Array): number => {
        const own = targets.length > 0 ? reduce(targets) : Number.NaN;
        if (Number.isNaN(own)) return overall;
        return (targets.length * own + overallWeight * overall) / (targets.length + overallWeight);
      };
      return { byCategory: byCategory.map(shrink), unseen: overall };
    });
  },
  learnedSchema: encodingsSchema,
  outputs: (context) => encodingOutputs(context),
  infallible: true,
  run: (block, _state, context) => lookUp(block, context, context.learned),
}) {}
