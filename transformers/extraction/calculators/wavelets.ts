// The continuous wavelet transform with the Mexican hat.

import * as v from "valibot";
import { option, RollingWindow } from "../../../src/authoring.js";
import { calculator } from "../calculator.js";
import { correlate, padded, runningSum } from "../numerics/arrays.js";
import { keptBySize } from "../numerics/by-size.js";
import { findRidgeLines } from "../numerics/ridge-lines.js";
import { scratchBlock } from "../numerics/scratch.js";
import { index } from "../parameters.js";
import { oncePerSeries } from "../series.js";

/** PyWavelets samples the hat at this many points from -8 to 8. */
const SAMPLES = 1024;
const SPAN = 16;
/** scipy samples the hat over this many of its widths. */
const HAT_WIDTHS = 10;
const NOISE_SHARE = 0.1;

function mexicanHat(u: number, width: number): number {
  const square = (u * u) / (width * width);
  return (2 / (Math.sqrt(3 * width) * Math.PI ** 0.25)) * (1 - square) * Math.exp(-square / 2);
}

/** PyWavelets' kernel for a width: the running integral of its sampled hat. */
const integratedHat = keptBySize((width) => {
  const spacing = SPAN / (SAMPLES - 1);
  // It takes the spacing from two rounded points, and the last bit decides some of the indices below.
  const step = -SPAN / 2 + spacing + SPAN / 2;
  const integral = runningSum(new Float64Array(SAMPLES).map((_, j) => mexicanHat(j * spacing - SPAN / 2, 1)));
  return new Float64Array(Math.ceil(SPAN * width + 1))
    .map((_, i) => Math.floor(i / (width * step)))
    .filter((sample) => sample < SAMPLES)
    .map((sample) => integral[sample] * step)
    .reverse();
});

function convolutionAt(values: Float64Array, kernel: Float64Array, position: number): number {
  const last = Math.min(position, values.length - 1);
  let total = 0;
  for (let j = Math.max(0, position - kernel.length + 1); j <= last; j++)
    total += values[j] * kernel[position - j];
  return total;
}

const width = option.number("", { min: 0.1, max: 1e6 });

/** The wavelet coefficient at position `coeff` for the width `w`, which must be one of `widths`. */
export const cwtCoefficients = calculator(
  "cwt_coefficients",
  {
    parameters: {
      widths: option.custom<readonly number[]>("", "a list of widths", v.array(width)),
      coeff: index,
      w: width,
    },
    check: ({ widths, w }) => (widths.includes(w) ? undefined : '"w" must be one of "widths".'),
  },
  ({ values }, { coeff, w }) => {
    if (coeff >= values.length) return Number.NaN;
    const kernel = integratedHat(w);
    const position = coeff + ((kernel.length - 2) >> 1);
    return (
      Math.sqrt(w) * (convolutionAt(values, kernel, position) - convolutionAt(values, kernel, position + 1))
    );
  },
);

function sampledHat(size: number, width: number): Float64Array {
  return new Float64Array(size).map((_, j) => mexicanHat(j - (size - 1) / 2, width));
}

const wholeHat = keptBySize((size) => sampledHat(size, size / HAT_WIDTHS));

/** One row of scipy's transform, which uses the exact hat. */
const waveletRow = oncePerSeries(({ values, length }, width: number) => {
  const size = Math.min(HAT_WIDTHS * width, length);
  const kernel = size === HAT_WIDTHS * width ? wholeHat(size) : sampledHat(size, width);
  return correlate(kernel, padded(values, size >> 1, length + size), length);
});

/** For each position, a low quantile of the narrowest row around it. */
const noiseFloor = oncePerSeries((series) => {
  const size = Math.ceil(series.length / 20);
  const ahead = (size - 1) >> 1;
  const block = scratchBlock(series.length + ahead);
  const row = padded(waveletRow(series, 1), 0, block.length).fill(Number.NaN, series.length);
  return new RollingWindow(size, 1).push(block, row).quantile(NOISE_SHARE).subarray(ahead);
});

/** The number of peaks that persist over the wavelet widths from 1 to `n`, and stand out from the noise. */
export const numberCwtPeaks = calculator(
  "number_cwt_peaks",
  { parameters: { n: option.count("", { max: 10_000 }) } },
  (series, { n }) => {
    const rows = Array.from({ length: n }, (_, at) => waveletRow(series, at + 1));
    const noise = noiseFloor(series);
    let peaks = 0;
    for (const { points, width, position } of findRidgeLines(rows)) {
      const isFaint = Math.abs(rows[width - 1][position] / noise[position]) < 1;
      if (points >= n / 4 && !isFaint) peaks++;
    }
    return peaks;
  },
);
