import { type ComplexFft, planComplexFft, rootsOfUnity } from "./complex-fft.js";

/**
 * A plan for `X[k] = Σ x[j] exp(-2πijk / length)` of real values, without padding or scaling. Any length
 * costs O(length log length), and a call allocates nothing. The bins above `length / 2` mirror those below,
 * and are left out.
 */
export class RealFft {
  /** The bins 0 to `floor(length / 2)` of the last `transform`. */
  readonly real: Float64Array;
  /** Exactly 0 in bin 0, and in the last bin of an even length. */
  readonly imaginary: Float64Array;
  private readonly complex: ComplexFft;
  private readonly input: Float64Array;
  private readonly roots: Float64Array;

  /** @param length At least 1. */
  constructor(readonly length: number) {
    const bins = (length >> 1) + 1;
    const isEven = length % 2 === 0;
    this.real = new Float64Array(bins);
    this.imaginary = new Float64Array(bins);
    this.complex = planComplexFft(isEven ? length / 2 : length);
    this.input = new Float64Array(isEven ? length : 2 * length);
    this.roots = rootsOfUnity(length, isEven ? bins : 0);
  }

  /** Transforms the `length` values that start at `from`, into `real` and `imaginary`. */
  transform(values: Float64Array, from = 0): this {
    if (this.length % 2 === 0) this.transformEven(values, from);
    else this.transformOdd(values, from);
    return this;
  }

  private transformOdd(values: Float64Array, from: number): void {
    const { length, input, real, imaginary } = this;
    for (let j = 0; j < length; j++) {
      input[2 * j] = values[from + j];
      input[2 * j + 1] = 0;
    }
    const spectrum = this.complex.transform(input);
    for (let k = 0; k < real.length; k++) {
      real[k] = spectrum[2 * k];
      imaginary[k] = spectrum[2 * k + 1];
    }
    imaginary[0] = 0;
  }

  /** Neighbours are taken as one complex value, which halves the work; symmetry parts their spectra again. */
  private transformEven(values: Float64Array, from: number): void {
    const { length, input, roots, real, imaginary } = this;
    for (let j = 0; j < length; j++) input[j] = values[from + j];
    const packed = this.complex.transform(input);
    const half = length >> 1;
    for (let k = 1; k < half; k++) {
      const at = 2 * k;
      const mirror = length - at;
      const evenRe = packed[at] + packed[mirror];
      const evenIm = packed[at + 1] - packed[mirror + 1];
      const oddRe = packed[at + 1] + packed[mirror + 1];
      const oddIm = packed[mirror] - packed[at];
      real[k] = (evenRe + oddRe * roots[at] - oddIm * roots[at + 1]) / 2;
      imaginary[k] = (evenIm + oddRe * roots[at + 1] + oddIm * roots[at]) / 2;
    }
    real[0] = packed[0] + packed[1];
    real[half] = packed[0] - packed[1];
    imaginary[0] = imaginary[half] = 0;
  }
}
