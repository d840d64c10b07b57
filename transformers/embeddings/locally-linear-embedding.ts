import * as v from "valibot";
import { cannotLearn, defineFeature, listOf, option } from "../../src/authoring.js";
import { extremeEigenpairs } from "../../src/math/eigen.js";
import { withFixedSign, zeros } from "../../src/math/linear.js";
import { numbered } from "../common/numbered.js";
import {
  checkMaxRows,
  LANDMARK_OPTIONS,
  type Landmarks,
  landmarkEntries,
  learnLandmarks,
  mapFitRows,
  mapRows,
  type RowMapper,
  requireDistinctRows,
} from "./landmarks.js";
import { Reconstruction } from "./reconstruction.js";

export interface Embedding extends Landmarks {
  /** For each component, the unit vector that has an entry for each of `rows`. */
  readonly embedding: number[][];
  readonly eigenvalues: number[];
}

interface Options {
  readonly neighbors: number;
  readonly components: number;
  readonly regularization: number;
}

function fewestRows({ neighbors, components }: Options): number {
  return Math.max(neighbors, components) + 1;
}

/** `(I - W)ᵀ (I - W)`, where each row of W rebuilds one of the rows from its neighbours. */
function costMatrix(rows: readonly number[][], { neighbors, regularization }: Options): Float64Array[] {
  const reconstruction = new Reconstruction(rows, neighbors, regularization);
  const cost = zeros(rows.length, rows.length);
  for (const [own, row] of rows.entries()) {
    if (!reconstruction.solve(Float64Array.from(row), own)) {
      throw cannotLearn('a row\'s neighbours do not settle its weights. Raise "regularization".');
    }
    const positions = [own, ...reconstruction.neighbors];
    const entries = [-1, ...reconstruction.weights];
    for (const [a, line] of positions.entries()) {
      for (const [b, column] of positions.entries()) cost[line][column] += entries[a] * entries[b];
    }
  }
  return cost;
}

/**
 * Moves the eigenvalue of the constant vector from 0 to beyond all others. Skipping the smallest would not do: it
 * can be another vector's, when the rows fall into separate clumps.
 */
function setConstantAside(cost: readonly Float64Array[]): void {
  const sizes = cost.map((line) => line.reduce((total, entry) => total + Math.abs(entry), 0));
  const lift = (2 * sizes.reduce((a, b) => Math.max(a, b))) / cost.length;
  for (const line of cost) for (let column = 0; column < line.length; column++) line[column] += lift;
}

function embeddingMapper({ rows, embedding }: Embedding, options: Options): RowMapper {
  const reconstruction = new Reconstruction(rows, options.neighbors, options.regularization);
  const { neighbors, weights } = reconstruction;
  const point = new Float64Array(rows[0].length);
  const blend = (entries: readonly number[]): number => {
    let total = 0;
    for (let rank = 0; rank < neighbors.length; rank++) total += weights[rank] * entries[neighbors[rank]];
    return total;
  };
  return {
    point,
    write(outputs, row, landmark) {
      if (landmark < 0 && !reconstruction.solve(point, -1)) return;
      for (let component = 0; component < embedding.length; component++) {
        const entries = embedding[component];
        outputs[component][row] = landmark < 0 ? blend(entries) : entries[landmark];
      }
    },
  };
}

/**
 * Unrolls the training rows into a few coordinates that keep each row the same weighted mean of its neighbours. With G
 * the Gram matrix of neighbour minus row, plus `regularization * trace(G)` on its diagonal, the weights solve
 * `G w = 1` and are scaled to sum to 1. With W the training rows' weights, the `embedding` is the unit eigenvectors of
 * `(I - W)ᵀ (I - W)` by ascending eigenvalue, without the constant one, each with its largest entry positive. A training
 * row writes its own entries, and a later row the weighted sum of its neighbours'.
 *
 * It is exact up to `maxRows` complete training rows. With more, it learns from a seeded sample of that many, and treats
 * the others as later rows. `learned` holds `rows`, `embedding`, `eigenvalues`, `means` and `scales`.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips a row that has one, and such a row's outputs are all NaN.
 *
 * @example
 * const lle = new LocallyLinearEmbedding({ neighbors: 2, components: 1 });
 * lle.fit({ a: [0, 1, 2], b: [0, 1, 2] }).column("lle__1").map(Math.abs); // => [Math.SQRT1_2, 0, Math.SQRT1_2]
 */
export class LocallyLinearEmbedding extends defineFeature({
  type: "LocallyLinearEmbedding",
  stage: "map",
  summary: "Coordinates that keep each row's position among its nearest neighbours.",
  options: {
    neighbors: option.count("How many training rows each row is rebuilt from.", { default: 10 }),
    components: option.count("How many coordinates to write.", { default: 2 }),
    regularization: option.number("The fraction of its trace that is added to the diagonal of G.", {
      min: 0,
      default: 0.001,
    }),
    maxRows: option.count("The most training rows to keep. Learning costs their cube.", { default: 2000 }),
    ...LANDMARK_OPTIONS,
  },
  reads: "together",
  check: (options) => checkMaxRows(options.maxRows, fewestRows(options)),
  name: () => "lle",
  learn(sample, { options }): Embedding {
    const landmarks = learnLandmarks(sample, options, fewestRows(options));
    requireDistinctRows(landmarks);
    const cost = costMatrix(landmarks.rows, options);
    setConstantAside(cost);
    const pairs = extremeEigenpairs(cost, "smallest", options.components);
    return {
      ...landmarks,
      embedding: pairs.map(({ vector }) => withFixedSign(Array.from(vector))),
      eigenvalues: pairs.map(({ value }) => Math.max(0, value)),
    };
  },
  learnedSchema: ({ options, columns }) =>
    v.pipe(
      v.strictObject({
        ...landmarkEntries(columns.length, fewestRows(options)),
        embedding: listOf(v.array(v.number()), options.components),
        eigenvalues: listOf(v.number(), options.components),
      }),
      v.check(
        ({ rows, embedding }) => embedding.every(({ length }) => length === rows.length),
        "expected an entry of the embedding for each row",
      ),
    ),
  outputs: ({ options }) => numbered(options.components),
  infallible: true,
  prepare: ({ options, learned }) => embeddingMapper(learned, options),
  run: (block, _state, { learned, prepared }) => mapRows(block, block.outputs, learned, prepared),
  fitOutputs: (sample, { options, learned, prepared }) =>
    mapFitRows(sample, options.components, learned, options.seed, prepared),
}) {}
