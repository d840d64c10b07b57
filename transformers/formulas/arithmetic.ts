import {
  add,
  type Block,
  defineFeature,
  divide,
  invalidOption,
  multiply,
  option,
  subtract,
} from "../../src/authoring.js";
import { copy } from "../indicators/common/index.js";

type Operator = (block: Block, a: Float64Array, b: Float64Array, out: Float64Array) => Float64Array;

const OPERATIONS = ["add", "subtract", "multiply", "divide"] as const;

const OPERATORS: Record<(typeof OPERATIONS)[number], Operator> = {
  add,
  subtract,
  multiply,
  divide,
};

const RESULT_NAMES = { add: "sum", subtract: "difference", multiply: "product", divide: "ratio" };

/**
 * Combines `columns` from left to right, and then `constant` if it is given: `subtract` on a, b and c is `a - b - c`.
 * It needs two operands at least. A divisor of 0 gives NaN. The output is named `sum`, `difference`, `product` or
 * `ratio`.
 *
 * Warm-up: none.
 *
 * Missing values: the output is NaN where any of the columns is missing.
 *
 * @example
 * new Arithmetic({ operation: "subtract", columns: ["a", "b"] }).update({ a: 6, b: 2 }); // => { difference: 4 }
 * new Arithmetic({ operation: "divide", columns: ["a"], constant: 4 }).update({ a: 6 }); // => { ratio: 1.5 }
 */
export class Arithmetic extends defineFeature({
  type: "Arithmetic",
  stage: "interact",
  summary: "The sum, difference, product or ratio of columns, or of a column and a number.",
  reads: "together",
  options: {
    operation: option.choice("What to do with the operands.", OPERATIONS),
    constant: option.number("A last operand, after the columns.", { optional: true }),
  },
  check: ({ operation, constant }) =>
    operation === "divide" && constant === 0
      ? 'the option "constant" is a divisor, and cannot be 0.'
      : undefined,
  name: ({ operation }) => RESULT_NAMES[operation],
  infallible: true,
  prepare({ options, columns }) {
    if (columns.length > 1 || options.constant !== undefined) return OPERATORS[options.operation];
    throw invalidOption(`"${columns[0]}" is the only operand. Add another to "columns", or set "constant".`);
  },
  run(block, _state, { options: { constant }, prepared: apply }) {
    const { inputs } = block;
    const out = copy(block, inputs[0], block.outputs[0]);
    for (let position = 1; position < inputs.length; position++) apply(block, out, inputs[position], out);
    if (constant !== undefined) apply(block, out, block.scratch().fill(constant, 0, block.length), out);
  },
}) {}
