import { type Block, defineFeature, option, RollingWindow } from "../../src/authoring.js";
import { rootsOfUnity } from "../../src/math/complex-fft.js";
import { LONGEST_ARRAY } from "../common/limits.js";
import { angleOf, modulusOf } from "./polar.js";

/** The cosine and sine of each whole step around a circle of `window` steps. */
interface Circle {
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
}

/** The window's values times the cosine and the sine of `2π bin t / window`, where t counts from the first row. */
type Products = { byCosine: RollingWindow; bySine: RollingWindow };

type Run = { value: number; length: number };

/** For each row, how many rows up to it have the same value. */
function runLengths(block: Block, run: Run): Float64Array {
  const input = block.inputs[0];
  const lengths = block.scratch();
  let { value, length } = run;
  for (let row = 0; row < block.length; row++) {
    length = input[row] === value ? length + 1 : 1;
    value = input[row];
    lengths[row] = length;
  }
  run.value = value;
  run.length = length;
  return lengths;
}

/** The input times a wave that is at `firstStep` of its table on row 0, and moves by `bin` steps a row. */
function modulate(block: Block, wave: Float64Array, firstStep: number, bin: number): Float64Array {
  const input = block.inputs[0];
  const products = block.scratch();
  for (let row = 0, step = firstStep; row < block.length; row++) {
    products[row] = input[row] * wave[step];
    step += step + bin < wave.length ? bin : bin - wave.length;
  }
  return products;
}

/** One bin in O(1) a row: window sums against a wave that never restarts, turned to the window's first row. */
function writeBin(
  block: Block,
  { byCosine, bySine }: Products,
  { cosines, sines }: Circle,
  bin: number,
  earlierRows: number,
  real: Float64Array,
  imaginary: Float64Array,
): void {
  const window = cosines.length;
  const firstStep = ((earlierRows % window) * bin) % window;
  byCosine.push(block, modulate(block, cosines, firstStep, bin)).sum(real);
  bySine.push(block, modulate(block, sines, firstStep, bin)).sum(imaginary);
  for (let row = 0, step = firstStep; row < block.length; row++) {
    // The wave is at the same step on the window's first row as on the row after its last.
    step += step + bin < window ? bin : bin - window;
    const cosineSum = real[row];
    const sineSum = imaginary[row];
    real[row] = cosineSum * cosines[step] + sineSum * sines[step];
    imaginary[row] = cosineSum * sines[step] - sineSum * cosines[step];
  }
}

/**
 * Bins of the discrete Fourier transform of the last `window` values v, oldest first:
 * `X[k] = sum of v[j] exp(-2πi jk / window)`, with no detrending and no scaling. Each bin k writes `magnitude_k`
 * and `angle_k`, in (-π, π]. On a flat window both are exactly 0 for every bin but 0. The cost of a row does not
 * depend on the window.
 *
 * Warm-up: `window` rows.
 *
 * Missing values: all outputs are NaN while one is in the window.
 *
 * @example
 * const spectrum = new RollingFourier({ window: 4 }).fit([1, 0, -1, 0, 1]);
 * spectrum.column("value__fourier_4__magnitude_1"); // => [NaN, NaN, NaN, 2, 2]
 * spectrum.column("value__fourier_4__angle_1"); // => [NaN, NaN, NaN, 0, Math.PI / 2]
 */
export class RollingFourier extends defineFeature({
  type: "RollingFourier",
  summary: "The magnitude and angle of chosen Fourier bins of a trailing window.",
  options: {
    window: option.count("The rows in the window.", { min: 2, max: LONGEST_ARRAY, default: 32 }),
    bins: option.list(option.count("The cycles in one window; below `window`.", { min: 0 }), {
      default: [1],
    }),
  },
  check({ window, bins }) {
    const beyond = bins.find((bin) => bin >= window);
    return beyond === undefined
      ? undefined
      : `"bins" has ${beyond}, but the bins of this window end at ${window - 1}.`;
  },
  name: ({ window }) => `fourier_${window}`,
  warmUp: ({ window }) => window,
  outputs: ({ options }) => options.bins.flatMap((bin) => [`magnitude_${bin}`, `angle_${bin}`]),
  infallible: true,
  fixedState: true,
  prepare({ options: { window } }): Circle {
    const roots = rootsOfUnity(window, window);
    const steps = new Float64Array(window);
    return {
      cosines: steps.map((_, step) => roots[2 * step]),
      sines: steps.map((_, step) => -roots[2 * step + 1]),
    };
  },
  state: ({ options: { window, bins } }) => ({
    bins: bins.map(
      (): Products => ({ byCosine: new RollingWindow(window), bySine: new RollingWindow(window) }),
    ),
    run: { value: Number.NaN, length: 0 },
    rows: 0,
  }),
  run(block, state, { options: { window, bins }, prepared: circle }) {
    const equalRows = runLengths(block, state.run);
    const real = block.scratch();
    const imaginary = block.scratch();
    for (let position = 0; position < bins.length; position++) {
      const bin = bins[position];
      writeBin(block, state.bins[position], circle, bin, state.rows, real, imaginary);
      const magnitudes = block.outputs[2 * position];
      const angles = block.outputs[2 * position + 1];
      for (let row = 0; row < block.length; row++) {
        magnitudes[row] = bin > 0 && equalRows[row] >= window ? 0 : modulusOf(real[row], imaginary[row]);
        angles[row] = magnitudes[row] === 0 ? 0 : angleOf(real[row], imaginary[row]);
      }
    }
    state.rows += block.length;
  },
}) {}
