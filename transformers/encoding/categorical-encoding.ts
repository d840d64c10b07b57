import { checkFunctionNames, defineFeature } from "../../src/authoring.js";
import { toReducer } from "../../src/math/operations.js";
import {
  type Encodings,
  encodingOutputs,
  encodingsSchema,
  lookUp,
  OPERATIONS_OPTION,
  splitTargets,
} from "./target-table.js";

/**
 * Learns an operation over the `target` of each category's fit rows, and looks it up for later rows, which need
 * no target. The fit rows' own outputs are out-of-fold. Categories are text or numbers; `columns` defaults to
 * the text columns, if there are any. With several operations, each names an output.
 *
 * Warm-up: none. With `time`, the first fit rows have no earlier ones to learn from, and are NaN.
 *
 * Missing values: fit rows without a target are left out. A missing or unseen category gives NaN.
 *
 * @example
 * const encoding = new CategoricalEncoding({ columns: ["city"], target: "sold" });
 * encoding.fit({ city: ["Oslo", "Lima", "Oslo"], sold: [1, 10, 3] });
 * encoding.transform({ city: ["Oslo", "Accra"] }).column("city__encoded"); // => [2, NaN]
 */
export class CategoricalEncoding extends defineFeature({
  type: "CategoricalEncoding",
  summary: "A statistic of the target for each category.",
  options: OPERATIONS_OPTION,
  reads: "categories",
  readsTarget: true,
  check: ({ operations }) =>
    operations.length > 1 ? checkFunctionNames("operations", operations) : undefined,
  name: () => "encoded",
  learn(sample, { options, categories }): Encodings[] {
    const { byCategory } = splitTargets(sample, categories.length);
    return options.operations.map((operation) => {
      const reduce = toReducer(operation, 1);
      return {
        byCategory: byCategory.map((targets) => (targets.length > 0 ? reduce(targets) : Number.NaN)),
        unseen: Number.NaN,
      };
    });
  },
  learnedSchema: encodingsSchema,
  outputs: encodingOutputs,
  infallible: true,
  run: (block, _state, { learned }) => lookUp(block, learned),
}) {}
