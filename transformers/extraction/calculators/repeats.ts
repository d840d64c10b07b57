// Values that occur more than once, and leading digits.

import { fitLine } from "../../../src/math/least-squares.js";
import { calculator } from "../calculator.js";
import { scratch } from "../numerics/scratch.js";
import { oncePerSeries } from "../series.js";

const BENFORD_SHARES = Float64Array.from({ length: 9 }, (_, at) => Math.log10(1 + 1 / (at + 1)));

const repeats = oncePerSeries(({ sorted }) => {
  const found = { distinct: 0, values: 0, points: 0, sumOfValues: 0, sumOfPoints: 0 };
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (end < sorted.length && sorted[end] === sorted[start]) end++;
    found.distinct++;
    if (end - start === 1) continue;
    found.values++;
    found.points += end - start;
    found.sumOfValues += sorted[start];
    found.sumOfPoints += sorted[start] * (end - start);
  }
  return found;
});

/** 1 if any value repeats, else 0. */
export const hasDuplicate = calculator("has_duplicate", {}, (series) => Number(repeats(series).values > 0));

/** 1 if the maximum repeats, else 0. */
export const hasDuplicateMax = calculator("has_duplicate_max", {}, ({ values, extremes }) =>
  Number(values.indexOf(extremes.max) < values.lastIndexOf(extremes.max)),
);

/** 1 if the minimum repeats, else 0. */
export const hasDuplicateMin = calculator("has_duplicate_min", {}, ({ values, extremes }) =>
  Number(values.indexOf(extremes.min) < values.lastIndexOf(extremes.min)),
);

/** The number of distinct values, divided by the length. */
export const ratioValueNumberToTimeSeriesLength = calculator(
  "ratio_value_number_to_time_series_length",
  {},
  (series) => repeats(series).distinct / series.length,
);

/** The fraction of the distinct values that repeat. */
export const percentageOfReoccurringValuesToAllValues = calculator(
  "percentage_of_reoccurring_values_to_all_values",
  {},
  (series) => repeats(series).values / repeats(series).distinct,
);

/** The fraction of the points whose value repeats. */
export const percentageOfReoccurringDatapointsToAllDatapoints = calculator(
  "percentage_of_reoccurring_datapoints_to_all_datapoints",
  {},
  (series) => repeats(series).points / series.length,
);

/** The sum of the values that repeat, each once. */
export const sumOfReoccurringValues = calculator(
  "sum_of_reoccurring_values",
  {},
  (series) => repeats(series).sumOfValues,
);

/** The sum of the values that repeat, each as often as it occurs. */
export const sumOfReoccurringDataPoints = calculator(
  "sum_of_reoccurring_data_points",
  {},
  (series) => repeats(series).sumOfPoints,
);

/** The correlation between the frequencies of the first significant digits and Benford's law. */
export const benfordCorrelation = calculator("benford_correlation", {}, ({ sorted }) => {
  const counts = scratch(BENFORD_SHARES.length);
  let digit = 0;
  let low = 0;
  let high = 0;
  for (let i = 0; i < sorted.length; i++) {
    const size = Math.abs(sorted[i]);
    if (size === 0) continue;
    if (size < low || size >= high) {
      // Only the decimal text is sure of the digit (0.3 is stored below 0.3), and sorted values seldom need it.
      const text = size.toExponential();
      const exponent = text.slice(text.indexOf("e"));
      digit = Number(text[0]);
      low = Number(`${digit}${exponent}`);
      high = Number(`${digit + 1}${exponent}`);
    }
    counts[digit - 1]++;
  }
  return fitLine(counts, BENFORD_SHARES).correlation;
});
