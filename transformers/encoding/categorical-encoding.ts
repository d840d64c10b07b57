import { checkFunctionNames, defineFeature } from "../../src/authoring.js";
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
 * Learns an operation over the `target` of each category's training rows, and looks it up for later rows, which need
 * no target. The training rows' own outputs are out-of-fold. Categories are text or numbers; `columns` defaults to
 * the text columns, if there are any. With several operations, each names an output.
 *
 * A target of text holds classes, and each counts as 1 against the others, so that the mean is its probability. Two classes
 * give one output, for the later in sort order; more give an output `is_<class>` for each. Booleans count as 0 and 1.
 *
 * Warm-up: none. With `time`, the first training rows have no earlier ones to learn from, and are NaN.
 *
 * Missing values: training rows without a target are left out. A missing or unseen category gives NaN.
 * With `missingAsCategory`, missing values are encoded like any other category.
 *
 * @example
 * const encoding = new CategoricalEncoding({ columns: ["city"], target: "sold" });
 * encoding.fit({ city: ["Oslo", "Lima", "Oslo"], sold: [1, 10, 3] });
 * encoding.transform({ city: ["Oslo", "Accra"] }).column("city__encoded"); // => [2, NaN]
 */
export class CategoricalEncoding extends defineFeature({
  type: "CategoricalEncoding",
  summary: "Target encoding: a statistic of the target for each category.",
  options: { ...OPERATIONS_OPTION, ...MISSING_OPTION },
  reads: "categories",
  readsTarget: true,
  takesClasses: true,
  check: ({ operations }) =>
    operations.length > 1 ? checkFunctionNames("operations", operations) : undefined,
  name: () => "encoded",
  learn: (sample, context): Encodings[] =>
    learnEncodings(sample, context, ({ byCategory }, reduce) => ({
      byCategory: byCategory.map((targets) => (targets.length > 0 ? reduce(targets) : Number.NaN)),
      unseen: Number.NaN,
    })),
  learnedSchema: encodingsSchema,
  outputs: (context) => encodingOutputs(context),
  infallible: true,
  run: (block, _state, context) => lookUp(block, context, context.learned),
}) {}
