import { defineFeature, divide, multiply, option } from "../../src/authoring.js";

const OPERATIONS = ["multiply", "divide"] as const;

type Operation = (typeof OPERATIONS)[number];

/** `left` and `right` are positions in `columns`. */
interface Term {
  readonly operation: Operation;
  readonly left: number;
  readonly right: number;
}

function listTerms(operations: readonly Operation[], columns: readonly string[]): Term[] {
  const pairs = columns.flatMap((_, left) => columns.map((_, right) => ({ left, right })));
  return operations.flatMap((operation) =>
    pairs
      .filter(({ left, right }) => (operation === "multiply" ? left < right : left !== right))
      .map((pair) => ({ operation, ...pair })),
  );
}

/**
 * Writes `a_times_b` for each pair of `columns`, in their order, and `a_over_b` for both orders of each pair.
 * A divisor of 0 gives NaN. It needs at least two columns.
 *
 * Warm-up: none.
 *
 * Missing values: an output is NaN where either of its own two columns is missing.
 *
 * @example
 * const terms = new MultiplyDivide({ columns: ["a", "b"] });
 * terms.update({ a: 6, b: 3 }); // => { muldiv__a_times_b: 18, muldiv__a_over_b: 2, muldiv__b_over_a: 0.5 }
 */
export class MultiplyDivide extends defineFeature({
  type: "MultiplyDivide",
  stage: "interact",
  summary: "The products and ratios of pairs of columns.",
  options: {
    operations: option.list(option.choice("What to do with each pair.", OPERATIONS), { default: OPERATIONS }),
  },
  reads: "together",
  columnCount: { min: 2 },
  name: () => "muldiv",
  outputs: ({ options, columns }) =>
    listTerms(options.operations, columns).map(
      ({ operation, left, right }) =>
        `${columns[left]}_${operation === "multiply" ? "times" : "over"}_${columns[right]}`,
    ),
  infallible: true,
  prepare: ({ options, columns }) => listTerms(options.operations, columns),
  run(block, _state, { prepared: terms }) {
    for (let position = 0; position < terms.length; position++) {
      const { operation, left, right } = terms[position];
      const apply = operation === "multiply" ? multiply : divide;
      apply(block, block.inputs[left], block.inputs[right], block.outputs[position]);
    }
  },
}) {}
