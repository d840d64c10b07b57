import * as v from "valibot";
import { defineFeature, option } from "../../src/authoring.js";
import { transpose } from "../../src/math/linear.js";
import { type Metric, NeighborIndex } from "../../src/math/neighbor-index.js";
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
} from "./landmarks.js";

/** Up to this many columns, the index skips nearly all rows. With many more it must scan them all. */
const FEW_COLUMNS = 5;
const MAX_ROWS_OF_FEW_COLUMNS = 100_000;
const MAX_ROWS_OF_MANY_COLUMNS = 5000;

function distanceMapper({ rows }: Landmarks, metric: Metric, neighbors: number): RowMapper {
  const index = new NeighborIndex(transpose(rows), metric, neighbors);
  const point = new Float64Array(rows[0].length);
  return {
    point,
    write(outputs, row, landmark) {
      index.search(point, landmark);
      for (let rank = 0; rank < neighbors; rank++) {
        outputs[rank][row] =
          metric === "euclidean" ? Math.sqrt(index.distances[rank]) : index.distances[rank];
      }
    },
  };
}

/**
 * Output i is the distance to the i-th nearest training row. A training row leaves out itself, but not its duplicates, and
 * later rows never join the set. `learned` holds the `rows`, and the `means` and `scales` of `standardize`.
 *
 * It is exact up to `maxRows` complete training rows, which a k-d tree indexes. With more, the distances are to a seeded
 * sample of that many, and so somewhat larger.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips a row that has one, and such a row's outputs are all NaN.
 *
 * @example
 * const distances = new NeighborDistances({ neighbors: 2 });
 * distances.fit([0, 1, 5]).column("neighbors__1"); // => [1, 1, 4]
 * distances.update({ value: 5 }); // => { neighbors__1: 0, neighbors__2: 4 }
 */
export class NeighborDistances extends defineFeature({
  type: "NeighborDistances",
  stage: "map",
  summary: "The distances to the nearest training rows.",
  options: {
    neighbors: option.count("How many distances to write.", { default: 6 }),
    metric: option.choice("How distance is measured.", ["euclidean", "manhattan"], { default: "euclidean" }),
    maxRows: option.count(
      "The most training rows to keep. Default: 100,000 for up to 5 columns, else 5,000.",
      {
        optional: true,
      },
    ),
    ...LANDMARK_OPTIONS,
  },
  reads: "together",
  check: ({ maxRows, neighbors }) =>
    maxRows === undefined ? undefined : checkMaxRows(maxRows, neighbors + 1),
  name: () => "neighbors",
  learn(sample, { options, columns }): Landmarks {
    const fewest = options.neighbors + 1;
    const usual = columns.length <= FEW_COLUMNS ? MAX_ROWS_OF_FEW_COLUMNS : MAX_ROWS_OF_MANY_COLUMNS;
    return learnLandmarks(
      sample,
      { ...options, maxRows: options.maxRows ?? Math.max(usual, fewest) },
      fewest,
    );
  },
  learnedSchema: ({ options, columns }) => v.strictObject(landmarkEntries(columns.length, options.neighbors)),
  outputs: ({ options }) => numbered(options.neighbors),
  infallible: true,
  prepare: ({ options, learned }) => distanceMapper(learned, options.metric, options.neighbors),
  run: (block, _state, { learned, prepared }) => mapRows(block, block.outputs, learned, prepared),
  fitOutputs: (sample, { options, learned, prepared }) =>
    mapFitRows(sample, options.neighbors, learned, options.seed, prepared),
}) {}
