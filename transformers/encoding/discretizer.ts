import { ckmeans, mean, quantileSorted } from "simple-statistics";
import * as v from "valibot";
import { cannotLearn, defineFeature, option } from "../../src/authoring.js";
import { countUpTo, isRising } from "../../src/math/sorted.js";
import { requireSortedValues } from "../common/fit-requirements.js";

/** The edges between the bins. */
const INNER_EDGES = {
  uniform(sorted, bins) {
    const width = (sorted[sorted.length - 1] - sorted[0]) / bins;
    return Array.from({ length: bins - 1 }, (_, bin) => sorted[0] + (bin + 1) * width);
  },
  quantile: (sorted, bins) =>
    Array.from({ length: bins - 1 }, (_, bin) => quantileSorted(sorted, (bin + 1) / bins)),
  ckmeans(sorted, bins) {
    const centers = ckmeans(sorted, Math.min(bins, new Set(sorted).size)).map((cluster) => mean(cluster));
    return centers.slice(1).map((center, bin) => (centers[bin] + center) / 2);
  },
} satisfies Record<string, (sorted: number[], bins: number) => number[]>;

/**
 * The number of each value's bin, from 0. It learns the ascending `edges` from the first fit, the minimum and the
 * maximum among them. A value on an edge belongs to the upper bin, and one beyond the outer edges to the nearest.
 *
 * | `strategy` | bins |
 * | --- | --- |
 * | `uniform` | of equal width |
 * | `quantile` | with equally many training rows |
 * | `ckmeans` | the optimal k-means clusters, with an edge midway between neighbouring centres |
 *
 * Edges that coincide count as one, so a column with many ties gets fewer bins. For a column of 0 and 1 for each bin,
 * follow it with `OneHotEncoder`.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips them, and they come out as NaN.
 *
 * @example
 * const discretizer = new Discretizer({ bins: 3, strategy: "uniform" });
 * discretizer.fit([0, 1, 4, 9]).column("value__bin"); // => [0, 0, 1, 2]
 * discretizer.learned[0].values; // => { edges: [0, 3, 6, 9] }
 * discretizer.transform([-5, 3, 50]).column("value__bin"); // => [0, 1, 2]
 */
export class Discretizer extends defineFeature({
  type: "Discretizer",
  summary: "Puts each value in a bin: of equal width, of equal counts, or by k-means.",
  options: {
    bins: option.count("The number of bins.", { min: 2, max: 10_000, default: 5 }),
    strategy: option.choice("How the edges are set.", ["uniform", "quantile", "ckmeans"], {
      default: "quantile",
    }),
  },
  name: () => "bin",
  learn({ inputs }, { options: { bins, strategy } }) {
    const sorted = requireSortedValues(inputs[0]);
    const inner = INNER_EDGES[strategy](sorted, bins);
    if (!inner.every(Number.isFinite)) throw cannotLearn("the values are so large that the edges overflow.");
    return { edges: [...new Set([sorted[0], ...inner, sorted[sorted.length - 1]])] };
  },
  learnedSchema: () =>
    v.strictObject({
      edges: v.pipe(
        v.array(v.number()),
        v.nonEmpty(),
        v.check((edges) => isRising(edges), "expected rising edges"),
      ),
    }),
  infallible: true,
  prepare: ({ learned }) => learned.edges.slice(1, -1),
  run({ length, inputs: [input], outputs: [output] }, _state, { prepared: innerEdges }) {
    for (let row = 0; row < length; row++) {
      if (!Number.isNaN(input[row])) output[row] = countUpTo(innerEdges, input[row]);
    }
  },
}) {}
