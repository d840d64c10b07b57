import { RealFft } from "../../../src/math/fft.js";
import { dot } from "../../../src/math/linear.js";
import { mean } from "../../../src/math/statistics.js";
import { padded } from "./arrays.js";
import { keptBySize } from "./by-size.js";
import { scratch, scratchCopy } from "./scratch.js";

/** The bins 0 to `floor(n / 2)` of a discrete Fourier transform. */
export interface Spectrum {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
  readonly magnitudes: Float64Array;
}

const planFor = keptBySize((length) => new RealFft(length));

const periodicHann = keptBySize((length) =>
  new Float64Array(length).map((_, j) => 0.5 - 0.5 * Math.cos((2 * Math.PI * j) / length)),
);

/** The mean only moves bin 0. Leaving it out keeps a large offset from costing the other bins their digits. */
export function spectrumOf(deviations: Float64Array, total: number): Spectrum {
  const plan = planFor(deviations.length).transform(deviations);
  plan.real[0] = total;
  return {
    real: scratchCopy(plan.real),
    imaginary: scratchCopy(plan.imaginary),
    magnitudes: magnitudesOf(plan),
  };
}

/** The magnitudes of the values times the symmetric Hann window. */
export function taperedMagnitudes(values: Float64Array): Float64Array {
  const last = values.length - 1;
  // The symmetric window is the periodic one of one value less, with its first value again at the end.
  const window = periodicHann(last);
  const tapered = values.map((value, j) => (j < last ? value * window[j] : 0));
  return magnitudesOf(planFor(values.length).transform(tapered));
}

function magnitudesOf({ real, imaginary }: RealFft): Float64Array {
  const magnitudes = scratch(real.length);
  for (let k = 0; k < real.length; k++) {
    magnitudes[k] = Math.sqrt(real[k] * real[k] + imaginary[k] * imaginary[k]);
  }
  return magnitudes;
}

export function powerOfTwoFrom(least: number): number {
  return 2 ** (32 - Math.clz32(least - 1));
}

/** The squared magnitudes of the bins 0 to `size / 2`, for the values padded with zeros to `size`. */
export function paddedPower(values: Float64Array, size: number): Float64Array {
  const { real, imaginary } = planFor(size).transform(padded(values, 0, size));
  const power = scratch(real.length);
  for (let k = 0; k < power.length; k++) power[k] = real[k] * real[k] + imaginary[k] * imaginary[k];
  return power;
}

/** `Σ values[i] values[i + lag]` for every lag, in O(n log n): the transform of the power spectrum. */
export function laggedProducts(values: Float64Array): Float64Array {
  const size = powerOfTwoFrom(2 * values.length);
  const power = padded(paddedPower(values, size), 0, size);
  for (let k = 1; k < size / 2; k++) power[size - k] = power[k];
  const { real } = planFor(size).transform(power);
  const products = scratch(values.length);
  for (let lag = 0; lag < products.length; lag++) products[lag] = real[lag] / size;
  return products;
}

/** Welch's one-sided density, over segments of `size` values that overlap by half. */
export function welchDensity(values: Float64Array, size: number): Float64Array {
  const density = scratch((size >> 1) + 1);
  if (size === 1) return density;
  const plan = planFor(size);
  const window = periodicHann(size);
  const tapered = scratch(size);
  let segments = 0;
  for (let start = 0; start + size <= values.length; start += size - (size >> 1), segments++) {
    const center = mean(values.subarray(start, start + size));
    for (let j = 0; j < size; j++) tapered[j] = (values[start + j] - center) * window[j];
    const { real, imaginary } = plan.transform(tapered);
    for (let k = 0; k < density.length; k++) density[k] += real[k] * real[k] + imaginary[k] * imaginary[k];
  }
  const scale = dot(window, window) * segments;
  for (let k = 0; k < density.length; k++) density[k] *= (k === 0 || 2 * k === size ? 1 : 2) / scale;
  return density;
}
