// How roughness changes with scale.

import { option } from "../../../src/authoring.js";
import { fitLine } from "../../../src/math/least-squares.js";
import { maximum, minimum } from "../../../src/math/statistics.js";
import { calculator } from "../calculator.js";
import { runningSum } from "../numerics/arrays.js";
import { UpperHull } from "../numerics/upper-hull.js";
import { oneOf } from "../parameters.js";
import { oncePerSeries, type Series } from "../series.js";

const SMALLEST_BOX = 32;
const STRUCTURE_POINTS = 100;
const STRUCTURE_POWERS = { m21: [2, 1], m31: [3, 1], m32: [3, 2] };

const profile = oncePerSeries(({ deviations }) => runningSum(deviations));

/** The slope of ln y on ln x; NaN if a value is 0, or there are fewer than two. */
function logLogSlope(x: readonly number[], y: readonly number[]): number {
  return fitLine(Float64Array.from(y).map(Math.log), Float64Array.from(x).map(Math.log)).slope;
}

/** The root mean square of the residuals from a line in each full box. */
function fluctuation(walk: Float64Array, size: number): number {
  const covered = walk.length - (walk.length % size);
  let squares = 0;
  for (let start = 0; start < covered; start += size) {
    const { slope, intercept } = fitLine(walk.subarray(start, start + size));
    for (let i = 0; i < size; i++) squares += (walk[start + i] - intercept - slope * i) ** 2;
  }
  return Math.sqrt(squares / covered);
}

/** The scaling exponent of Peng et al. (1994), on boxes that halve from half the length down to 32 values. */
export const detrendedFluctuationAnalysis = calculator(
  "detrended_fluctuation_analysis",
  { minLength: 4 * SMALLEST_BOX },
  (series) => {
    const sizes: number[] = [];
    for (let size = series.length >> 1; size >= SMALLEST_BOX; size >>= 1) sizes.push(size);
    const fluctuations = sizes.map((size) => fluctuation(profile(series), size));
    return logLogSlope(sizes, fluctuations);
  },
);

function curveLength(values: Float64Array, stride: number): number {
  let meanSteps = 0;
  for (let start = 0; start < stride; start++) {
    let path = 0;
    for (let i = start + stride; i < values.length; i += stride)
      path += Math.abs(values[i] - values[i - stride]);
    meanSteps += path / Math.floor((values.length - 1 - start) / stride);
  }
  return ((meanSteps / stride) * (values.length - 1)) / stride ** 2;
}

/** Higuchi's (1988) fractal dimension, from the strides 1 to `k_max`. */
export const higuchiFractalDimension = calculator(
  "higuchi_fractal_dimension",
  { parameters: { k_max: option.count("", { min: 2 }) } },
  ({ values }, { k_max }) => {
    if (values.length < 2 * k_max) return Number.NaN;
    const strides = Array.from({ length: k_max }, (_, at) => at + 1);
    const lengths = strides.map((stride) => curveLength(values, stride));
    return -logLogSlope(strides, lengths);
  },
);

/** Petrosian's (1995) fractal dimension, from how often the series turns. */
export const petrosianFractalDimension = calculator(
  "petrosian_fractal_dimension",
  { minLength: 3 },
  ({ differences, length: n }) => {
    let turns = 0;
    for (let i = 1; i < differences.length; i++) {
      turns += Number(Math.sign(differences[i - 1]) * differences[i] < 0);
    }
    return Math.log(n) / (Math.log(n) + Math.log(n / (n + 0.4 * turns)));
  },
);

/** The slope of the logarithm of the rescaled range on that of the length, over every prefix that is not flat. */
export const hurstExponent = calculator("hurst_exponent", {}, ({ values }) => {
  // Taking out a prefix's mean tilts the running sum, so its extremes lie on the hulls of the untilted one.
  const above = new UpperHull();
  const below = new UpperHull();
  const lengths: number[] = [];
  const rescaledRanges: number[] = [];
  for (let length = 1, total = 0, center = 0, squares = 0; length <= values.length; length++) {
    const value = values[length - 1] - values[0];
    const surprise = value - center;
    total += value;
    center = total / length;
    squares += surprise * (value - center);
    above.add(length, total);
    below.add(length, -total);
    if (squares === 0) continue;
    lengths.push(length);
    rescaledRanges.push(
      (above.highestAbove(center) + below.highestAbove(-center)) / Math.sqrt(squares / length),
    );
  }
  return logLogSlope(lengths, rescaledRanges);
});

/** The range of the running sum of the deviations, divided by the length and the standard deviation. */
export const rangeCumS = calculator("range_cum_s", {}, (series) => {
  const walk = profile(series);
  return (maximum(walk) - minimum(walk)) / (series.length * series.moments.std);
});

/** The series, interpolated linearly at evenly spaced times from its first to its last. */
function resample({ values, times, length }: Series, points: number): Float64Array {
  const spacing = (times[length - 1] - times[0]) / (points - 1);
  let before = 0;
  return new Float64Array(points).map((_, point) => {
    const elapsed = point * spacing;
    while (before < length - 1 && times[before + 1] - times[0] <= elapsed) before++;
    if (before === length - 1 || point === points - 1) return values[length - 1];
    const slope = (values[before + 1] - values[before]) / (times[before + 1] - times[before]);
    return values[before] + slope * (elapsed - (times[before] - times[0]));
  });
}

/** For the powers 1 to 3, the mean power of the absolute differences at each lag. */
const structureFunctions = oncePerSeries((series) => {
  const even = resample(series, STRUCTURE_POINTS);
  const functions: number[][] = [[], [], []];
  for (let lag = 1; lag < even.length; lag++) {
    const sums = [0, 0, 0];
    for (let i = lag; i < even.length; i++) {
      const gap = Math.abs(even[i] - even[i - lag]);
      sums[0] += gap;
      sums[1] += gap * gap;
      sums[2] += gap * gap * gap;
    }
    for (const [power, total] of sums.entries()) functions[power].push(total / (even.length - lag));
  }
  const lags = functions[0].findLastIndex((value) => value !== 0) + 1;
  return functions.map((values) => values.slice(0, lags));
});

/** With `attr` "m21", "m31" or "m32": the log-log slope of one power's structure function on another's. */
export const structureFunc = calculator(
  "structure_func",
  { parameters: { attr: oneOf("m21", "m31", "m32") }, minLength: 2 },
  (series, { attr }) => {
    const [higher, lower] = STRUCTURE_POWERS[attr].map((power) => structureFunctions(series)[power - 1]);
    return logLogSlope(lower, higher);
  },
);
