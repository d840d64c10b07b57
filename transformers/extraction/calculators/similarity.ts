// How near the runs of a series come to a query, and to each other.

import * as v from "valibot";
import { option } from "../../../src/authoring.js";
import { mean, quantileOfSorted } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { NormalizedRuns } from "../numerics/normalized-runs.js";
import { oneOf } from "../parameters.js";
import { oncePerSeries } from "../series.js";

const SHORTEST_QUERY = 3;
const PROFILE_QUANTILES = { min: 0, 25: 0.25, median: 0.5, 75: 0.75, max: 1 };

/** The number of runs within `threshold` (default 0) of `query`, z-normalised unless `normalize` is false. */
export const querySimilarityCount = calculator(
  "query_similarity_count",
  {
    parameters: {
      query: option.custom<readonly number[] | null>(
        "",
        "a list of numbers, or null",
        v.nullable(v.array(option.number(""))),
      ),
      threshold: option.number("", { min: 0, optional: true }),
      normalize: option.flag("", { optional: true }),
    },
    floats: ["query", "threshold"],
  },
  ({ values }, { query, threshold = 0, normalize = true }) => {
    if (query === null || query.length < SHORTEST_QUERY || query.length > values.length) return Number.NaN;
    const runs = new NormalizedRuns(values, query.length, normalize);
    const wanted = new NormalizedRuns(Float64Array.from(query), query.length, normalize);
    let matches = 0;
    for (let run = 0; run < runs.count; run++) if (runs.distance(run, wanted, 0) <= threshold) matches++;
    return matches;
  },
);

const sortedProfile = oncePerSeries(({ values }, size: number) => {
  const runs = new NormalizedRuns(values, size);
  // The search works on squares, which lose half the digits of a small distance. So each is measured again.
  return Float64Array.from(runs.nearestNeighbours(Math.ceil(size / 4)))
    .map((nearest, run) => (nearest < 0 ? Number.NaN : runs.distance(run, runs, nearest)))
    .filter((distance) => !Number.isNaN(distance))
    .sort();
});

/**
 * The "min", "max", "mean", "median", "25" or "75" (`feature`) of the z-normalised distances from each run of
 * `windows` values to its nearest other one.
 */
export const matrixProfile = calculator(
  "matrix_profile",
  {
    parameters: {
      windows: option.count("", { min: 2 }),
      feature: oneOf("min", "max", "mean", "median", "25", "75"),
    },
  },
  (series, { windows, feature }) => {
    if (windows > series.length) return Number.NaN;
    const profile = sortedProfile(series, windows);
    return feature === "mean" ? mean(profile) : quantileOfSorted(profile, PROFILE_QUANTILES[feature]);
  },
);
