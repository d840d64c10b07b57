// Where in the series something lies, as a fraction of its length.

import { calculator } from "../calculator.js";
import { absolute, firstWhere, runningSum } from "../numerics/arrays.js";
import { share } from "../parameters.js";
import { oncePerSeries } from "../series.js";

const runningMass = oncePerSeries(({ values }) => runningSum(absolute(values)));

/** The position of the first maximum, divided by the length. */
export const firstLocationOfMaximum = calculator(
  "first_location_of_maximum",
  {},
  ({ values, extremes }) => values.indexOf(extremes.max) / values.length,
);

/** The position of the first minimum, divided by the length. */
export const firstLocationOfMinimum = calculator(
  "first_location_of_minimum",
  {},
  ({ values, extremes }) => values.indexOf(extremes.min) / values.length,
);

/** The position after the last maximum, divided by the length. */
export const lastLocationOfMaximum = calculator(
  "last_location_of_maximum",
  {},
  ({ values, extremes }) => (values.lastIndexOf(extremes.max) + 1) / values.length,
);

/** The position after the last minimum, divided by the length. */
export const lastLocationOfMinimum = calculator(
  "last_location_of_minimum",
  {},
  ({ values, extremes }) => (values.lastIndexOf(extremes.min) + 1) / values.length,
);

/** The fraction of the series that it takes to reach the fraction `q` of the sum of absolute values. */
export const indexMassQuantile = calculator(
  "index_mass_quantile",
  { parameters: { q: share }, floats: ["q"] },
  (series, { q }) => {
    const mass = runningMass(series);
    const total = mass[mass.length - 1];
    if (total === 0) return Number.NaN;
    return (firstWhere(0, mass.length - 1, (at) => mass[at] / total >= q) + 1) / mass.length;
  },
);
