import { defineFeature, History, option } from "../../src/authoring.js";
import { LONGEST_ARRAY } from "../common/limits.js";
import { convolve, type Filter, filterOfChanges } from "../filters/convolution.js";
import { angleOf, modulusOf } from "./polar.js";

/** Only the last point of the analytic signal is wanted, and both its parts are weighted sums of the window. */
function analyticFilters(window: number): { real: Filter; imaginary: Filter } {
  const real = new Float64Array(window).fill(-1 / window);
  real[0] += 1;
  // The sum of `2 sin(2π k back / window) / window` over the bins 0 < k < window / 2, in closed form.
  const imaginary = real.map((_, back) => {
    if (back === 0) return 0;
    const angle = (Math.PI * back) / window;
    const edge = window % 2 === 0 ? Math.cos(angle) : 1;
    return (Math.cos(angle) + (back % 2 === 0 ? -edge : edge)) / (window * Math.sin(angle));
  });
  return { real: filterOfChanges(real), imaginary: filterOfChanges(imaginary) };
}

/**
 * The last point z of the analytic signal of the last `window` rows, with their mean subtracted: SciPy's
 * `hilbert(x - mean(x))[-1]`. The outputs are its angle `phase`, in (-π, π], and its modulus `amplitude`. Where z is
 * 0, as on a flat window, the phase is NaN. The end of a window is where this estimate is least exact; that is
 * the cost of reading no later row.
 *
 * Warm-up: `window` rows.
 *
 * Missing values: both outputs are NaN while one is in the window.
 *
 * @example
 * const wave = new HilbertPhase({ window: 4 }).fit([0, -2, 0, 2, 0]);
 * wave.column("value__hilbert_4__phase"); // => [NaN, NaN, NaN, 0, Math.PI / 2]
 * wave.column("value__hilbert_4__amplitude"); // => [NaN, NaN, NaN, 2, 2]
 */
export class HilbertPhase extends defineFeature({
  type: "HilbertPhase",
  summary: "The instantaneous phase and amplitude at the end of a trailing window.",
  options: { window: option.count("The rows in the window.", { min: 2, max: LONGEST_ARRAY, default: 32 }) },
  name: ({ window }) => `hilbert_${window}`,
  warmUp: ({ window }) => window,
  outputs: () => ["phase", "amplitude"],
  infallible: true,
  fixedState: true,
  prepare: ({ options }) => analyticFilters(options.window),
  state: ({ options }) => ({ history: new History(options.window - 1) }),
  run(block, { history }, { prepared: filters }) {
    history.push(block, block.inputs[0]);
    const real = convolve(block, history, filters.real);
    const imaginary = convolve(block, history, filters.imaginary);
    const [phases, amplitudes] = block.outputs;
    for (let row = 0; row < block.length; row++) {
      amplitudes[row] = modulusOf(real[row], imaginary[row]);
      if (amplitudes[row] > 0) phases[row] = angleOf(real[row], imaginary[row]);
    }
  },
}) {}
