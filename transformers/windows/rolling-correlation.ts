import { checkMinPeriods, defineFeature, option, PairedWindow } from "../../src/authoring.js";

/** Positions in `columns`, each pair once. */
function listPairs(columns: readonly string[]): (readonly [number, number])[] {
  const positions = [...columns.keys()];
  return positions.flatMap((left) => positions.slice(left + 1).map((right) => [left, right] as const));
}

/**
 * Writes `a_with_b` for each pair of `columns`, in their order: Pearson's correlation over the rows of the
 * window where both are present. It is NaN when either side is constant. A row costs the same for any window.
 *
 * Warm-up: `minPeriods` rows, and at least 2.
 *
 * Missing values: a row that lacks either value is left out of that pair's window, and still gets an output
 * while `minPeriods` others remain.
 *
 * @example
 * const correlation = new RollingCorrelation({ window: 3 });
 * correlation.fit({ a: [1, 2, 3, 4], b: [1, 3, 2, 1] }).column("corr_3__a_with_b"); // => [NaN, NaN, 0.5, -1]
 */
export class RollingCorrelation extends defineFeature({
  type: "RollingCorrelation",
  stage: "interact",
  summary: "The correlation of pairs of columns over a trailing window.",
  options: {
    window: option.count("The rows of the window, this one included.", { min: 2 }),
    minPeriods: option.count("The complete pairs that a window needs. Default: `window`.", {
      min: 0,
      optional: true,
    }),
  },
  reads: "together",
  columnCount: { min: 2 },
  check: (options) => checkMinPeriods(options, "minPeriods", options.window),
  name: ({ window }) => `corr_${window}`,
  warmUp: ({ window, minPeriods = window }) => Math.max(2, minPeriods),
  outputs: ({ columns }) =>
    listPairs(columns).map(([left, right]) => `${columns[left]}_with_${columns[right]}`),
  infallible: true,
  fixedState: true,
  prepare: ({ columns }) => listPairs(columns),
  state: ({ options, prepared: pairs }) => ({
    windows: pairs.map(() => new PairedWindow(options.window, options.minPeriods)),
  }),
  run(block, { windows }, { prepared: pairs }) {
    const { inputs, outputs } = block;
    for (let position = 0; position < pairs.length; position++) {
      const pair = pairs[position];
      windows[position].push(block, inputs[pair[0]], inputs[pair[1]]).correlation(outputs[position]);
    }
  },
}) {}
