import { median } from "simple-statistics";
import * as v from "valibot";
import { type Block, defineFeature, option } from "../../src/authoring.js";
import { toPlainArray } from "../../src/math/arrays.js";
import { mean } from "../../src/math/statistics.js";
import { requireValues } from "../common/fit-requirements.js";
import { ForwardFill } from "../common/forward-fill.js";

function fillWith(block: Block, fill: number): void {
  const input = block.inputs[0];
  const out = block.outputs[0];
  for (let row = 0; row < block.length; row++) out[row] = Number.isNaN(input[row]) ? fill : input[row];
}

function flagMissing({ length, inputs: [input], outputs }: Block): void {
  for (let row = 0; row < length; row++) outputs[1][row] = Number.isNaN(input[row]) ? 1 : 0;
}

/**
 * Passes non-missing values through, and fills the missing ones.
 *
 * | `strategy` | fills with |
 * | --- | --- |
 * | `mean`, `median` | that of the training rows, learned as `fill` |
 * | `constant` | `fillValue` |
 * | `forwardFill` | the last non-missing value, on at most the first `limit` rows of each gap |
 *
 * With `addIndicator`, a second output `missing` is 1 where the value was missing and 0 elsewhere. `inverseTransform`
 * passes values through, and empties those that this output marks if it is given.
 *
 * There is no backward fill and no interpolation, since both read later rows.
 *
 * Warm-up: none.
 *
 * Missing values: `forwardFill` leaves those before the first non-missing value, and those beyond `limit`, as NaN.
 *
 * @example
 * const imputer = new Imputer();
 * imputer.fit([1, 3]);
 * imputer.transform([NaN, 100]).column("value__filled"); // => [2, 100]
 *
 * const carry = new Imputer({ strategy: "forwardFill", limit: 1 });
 * carry.fit([null, 5, null, null, 7]).column("value__filled"); // => [NaN, 5, 5, NaN, 7]
 */
export class Imputer extends defineFeature({
  type: "Imputer",
  summary: "Fills missing values with a learned statistic, a constant or the last value.",
  options: {
    strategy: option.choice("What to fill with.", ["mean", "median", "constant", "forwardFill"], {
      default: "mean",
    }),
    fillValue: option.number("The value for `constant`.", { default: 0 }),
    limit: option.count("The most rows of one gap that `forwardFill` fills. By default, all.", {
      optional: true,
    }),
    addIndicator: option.flag("Adds the output `missing`, which flags the values that were missing.", {
      default: false,
    }),
  },
  check({ strategy, fillValue, limit }) {
    if (limit !== undefined && strategy !== "forwardFill") return '"limit" needs the strategy "forwardFill".';
    return fillValue !== 0 && strategy !== "constant"
      ? '"fillValue" needs the strategy "constant".'
      : undefined;
  },
  name: () => "filled",
  learns: ({ strategy }) => strategy === "mean" || strategy === "median",
  learn({ inputs }, { options: { strategy } }) {
    const values = requireValues(inputs[0]);
    return { fill: strategy === "mean" ? mean(values) : median(toPlainArray(values)) };
  },
  learnedSchema: () => v.strictObject({ fill: v.number() }),
  outputs: ({ options }) => (options.addIndicator ? ["", "missing"] : [""]),
  infallible: true,
  fixedState: true,
  state: ({ options }): { gap?: ForwardFill } =>
    options.strategy === "forwardFill" ? { gap: new ForwardFill() } : {},
  run(block, { gap }, { options: { strategy, fillValue, limit, addIndicator }, learned }) {
    if (addIndicator) flagMissing(block);
    if (gap) gap.run(block, block.inputs[0], limit ?? Number.POSITIVE_INFINITY, block.outputs[0]);
    else fillWith(block, strategy === "constant" ? fillValue : learned.fill);
  },
  invertsFrom: "",
  invert({ length, inputs, outputs: [output] }, _state, { options: { addIndicator } }) {
    for (let row = 0; row < length; row++)
      output[row] = addIndicator && inputs[1][row] === 1 ? Number.NaN : inputs[0][row];
  },
}) {}
