import { maximum, mean, minimum, sum, variance } from "../../src/math/statistics.js";
import { scratch } from "./numerics/scratch.js";
import { sortedCopy } from "./numerics/sort.js";
import { type Spectrum, spectrumOf } from "./numerics/spectra.js";

export interface Moments {
  readonly sum: number;
  readonly mean: number;
  /** Divides by the count, as every variance of the calculators does. */
  readonly variance: number;
  readonly std: number;
}

export interface Extremes {
  readonly min: number;
  readonly max: number;
}

interface CachedResult {
  readonly first: unknown;
  readonly second: unknown;
  readonly value: unknown;
}

/**
 * One series, in time order and without gaps. A calculator declares what it needs by the members that it
 * takes from here, and each is worked out once, when first asked for. Nobody writes to these arrays.
 */
export class Series {
  readonly length: number;
  private knownSorted: Float64Array | undefined = undefined;
  private knownMoments: Moments | undefined = undefined;
  private knownExtremes: Extremes | undefined = undefined;
  private knownDeviations: Float64Array | undefined = undefined;
  private knownDifferences: Float64Array | undefined = undefined;
  private knownSpectrum: Spectrum | undefined = undefined;
  private knownResults: Map<object, CachedResult[]> | undefined = undefined;

  /** @param knownTimes Epoch milliseconds, or any rising numbers. */
  constructor(
    readonly values: Float64Array,
    private knownTimes?: Float64Array,
  ) {
    this.length = values.length;
  }

  /** 0, 1, 2, … if the series came without times. */
  get times(): Float64Array {
    this.knownTimes ??= this.values.map((_, position) => position);
    return this.knownTimes;
  }

  get sorted(): Float64Array {
    this.knownSorted ??= sortedCopy(this.values);
    return this.knownSorted;
  }

  get moments(): Moments {
    this.knownMoments ??= momentsOf(this.values);
    return this.knownMoments;
  }

  get extremes(): Extremes {
    this.knownExtremes ??= { min: minimum(this.values), max: maximum(this.values) };
    return this.knownExtremes;
  }

  /** The values minus their mean. */
  get deviations(): Float64Array {
    this.knownDeviations ??= minusConstant(this.values, this.moments.mean);
    return this.knownDeviations;
  }

  /** `d[i] = x[i + 1] - x[i]`. */
  get differences(): Float64Array {
    this.knownDifferences ??= differencesOf(this.values);
    return this.knownDifferences;
  }

  get spectrum(): Spectrum {
    this.knownSpectrum ??= spectrumOf(this.deviations, this.moments.sum);
    return this.knownSpectrum;
  }

  /** Where `oncePerSeries` keeps the results of one piece of work. */
  resultsOf(work: object): CachedResult[] {
    this.knownResults ??= new Map();
    let results = this.knownResults.get(work);
    if (!results) {
      results = [];
      this.knownResults.set(work, results);
    }
    return results;
  }
}

/** Work that the calculators of one subject share: it is done once for a series and up to two plain values. */
export function oncePerSeries<Result, First = void, Second = void>(
  work: (series: Series, first: First, second: Second) => Result,
): (series: Series, first: First, second: Second) => Result {
  return (series, first, second) => {
    const results = series.resultsOf(work);
    for (const result of results) {
      // Only this function adds to the list, and only what `work` returned.
      if (result.first === first && result.second === second) return result.value as Result;
    }
    const value = work(series, first, second);
    results.push({ first, second, value });
    return value;
  };
}

function momentsOf(values: Float64Array): Moments {
  const spread = variance(values, 0);
  return { sum: sum(values), mean: mean(values), variance: spread, std: Math.sqrt(spread) };
}

export function minusConstant(values: Float64Array, amount: number): Float64Array {
  const rest = scratch(values.length);
  for (let i = 0; i < rest.length; i++) rest[i] = values[i] - amount;
  return rest;
}

export function differencesOf(values: Float64Array): Float64Array {
  const differences = scratch(Math.max(0, values.length - 1));
  for (let i = 0; i < differences.length; i++) differences[i] = values[i + 1] - values[i];
  return differences;
}
