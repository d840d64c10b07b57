import { kmeans } from "ml-kmeans";
import * as v from "valibot";
import { cannotLearn, defineFeature, keepsAny, listOf, option } from "../../src/authoring.js";
import { toRows } from "../../src/math/linear.js";
import { PackedLines } from "../../src/math/packed-lines.js";
import { requireCompleteRows } from "../common/fit-requirements.js";
import {
  learnScaling,
  type Scaling,
  STANDARDIZE_OPTION,
  scaledCopies,
  scalingEntries,
} from "../common/standardize.js";

const USUAL_CLUSTERS = 8;

type Points = readonly (readonly number[])[];

export interface Clusters extends Scaling {
  /** In scaled units. */
  readonly centroids: number[][];
  readonly iterations: number;
  /** False if it stopped at `maxIterations`. */
  readonly converged: boolean;
}

const points: v.GenericSchema<Points> = v.pipe(
  v.array(v.pipe(v.array(v.pipe(v.number(), v.finite())), v.nonEmpty())),
  v.nonEmpty(),
  v.check((rows) => rows.every(({ length }) => length === rows[0].length)),
);

function clusterCount(options: { readonly clusters?: number; readonly initialCentroids?: Points }): number {
  return options.initialCentroids?.length ?? options.clusters ?? USUAL_CLUSTERS;
}

function distanceOutputs(options: Parameters<typeof clusterCount>[0]): string[] {
  return Array.from({ length: clusterCount(options) }, (_, at) => `distance_${at}`);
}

function requireDistinctPoints(rows: Points, count: number): void {
  const distinct = new Set<string>();
  if (rows.some((row) => distinct.add(row.join()).size >= count)) return;
  const found = distinct.size === 1 ? "1 point is" : `${distinct.size} points are`;
  throw cannotLearn(
    `there are ${count} clusters, but only ${found} distinct among the complete training rows.`,
  );
}

/**
 * Learns `centroids` by Lloyd's method: each training row goes to its nearest centroid, each centroid moves to the mean
 * of its rows (an empty one stays), and so on until nothing changes. It starts from `initialCentroids`, or else by
 * seeded k-means++. `cluster` is the nearest centroid's position from 0, the earlier on a tie, and `distance_0`,
 * `distance_1`, … are the Euclidean distances to them all. With `standardize`, centroids and distances are in
 * scaled units. `learned` also says how many `iterations` it took, and whether it `converged`.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips a row that has one, and such a row's outputs are all NaN.
 *
 * @example
 * const clusters = new KMeans({ initialCentroids: [[0], [1]] });
 * clusters.fit([0, 2, 10, 14]).column("kmeans__cluster"); // => [0, 0, 1, 1]
 * clusters.learned[0].values.centroids; // => [[1], [12]]
 * clusters.update({ value: 4 }); // => { kmeans__cluster: 0, kmeans__distance_0: 3, kmeans__distance_1: 8 }
 */
export class KMeans extends defineFeature({
  type: "KMeans",
  stage: "map",
  summary: "The nearest of the training rows' cluster centres, and the distance to each.",
  options: {
    clusters: option.count("How many centroids to learn. Default: 8, or as many as `initialCentroids`.", {
      optional: true,
    }),
    initialCentroids: option.custom(
      "The centroids to start from.",
      "a list of points, each with one number for every column",
      points,
      { optional: true },
    ),
    maxIterations: option.count("The most times that the centroids move.", { default: 300 }),
    seed: option.count("Seeds the k-means++ start.", { min: 0, default: 0 }),
    ...STANDARDIZE_OPTION,
  },
  reads: "together",
  check: ({ clusters, initialCentroids }) =>
    clusters !== undefined && initialCentroids && initialCentroids.length !== clusters
      ? `"clusters" is ${clusters}, but there are ${initialCentroids.length} "initialCentroids".`
      : undefined,
  name: () => "kmeans",
  learn(sample, { options, columns }): Clusters {
    const { initialCentroids, maxIterations, seed, standardize } = options;
    if (initialCentroids && initialCentroids[0].length !== columns.length) {
      throw cannotLearn(
        `each of "initialCentroids" has ${initialCentroids[0].length} numbers, but there are ${columns.length} columns.`,
      );
    }
    const { inputs } = requireCompleteRows(sample, 1);
    const scaling = learnScaling(inputs, standardize);
    const rows = toRows(scaledCopies(inputs, scaling));
    const count = clusterCount(options);
    requireDistinctPoints(rows, count);
    const initialization = initialCentroids?.map((centroid) => [...centroid]) ?? "kmeans++";
    const result = kmeans(rows, count, { initialization, maxIterations, seed, tolerance: 0 });
    return {
      ...scaling,
      centroids: result.centroids,
      iterations: result.iterations,
      converged: result.converged,
    };
  },
  learnedSchema: ({ options, columns }) =>
    v.strictObject({
      ...scalingEntries(columns.length),
      centroids: listOf(listOf(v.number(), columns.length), clusterCount(options)),
      iterations: v.number(),
      converged: v.boolean(),
    }),
  outputs: ({ options }) => ["cluster", ...distanceOutputs(options)],
  infallible: true,
  prepare: ({ options, learned }) => ({
    centroids: new PackedLines(learned.centroids, learned),
    hasDistances: keepsAny(options, distanceOutputs(options)),
  }),
  run(block, _state, { prepared: { centroids, hasDistances } }) {
    const { length, inputs, outputs } = block;
    centroids.nearest(inputs, length, outputs[0], hasDistances ? outputs.slice(1) : undefined);
  },
}) {}
