// The error measures of forecasts.
import type { Fold } from "./trial.js";

/** A few very smooth series can rule the MASE, while the sMAPE is bounded. */
const WEIGHT_OF_MASE = 0.25;

export interface ForecastErrors {
  /** The mean absolute error, in the target's units. */
  readonly mae: number;
  /** The mean of `200 |actual - forecast| / (|actual| + |forecast|)`, from 0 to 200. Two zeros count as 0. */
  readonly smape: number;
  /** The mean of each absolute error divided by its series' mean absolute change over one season before the origin. */
  readonly mase: number;
}

/** Over all steps, or one. A series that never changed over a season has no MASE, and is left out of that mean. */
export function measureForecasts(
  folds: readonly Fold[],
  forecasts: readonly Float64Array[],
  step?: number,
): ForecastErrors {
  let [absolute, symmetric, count, scaled, scaledCount] = [0, 0, 0, 0, 0];
  for (const [at, { actual, scales }] of folds.entries()) {
    const [from, to] = step ? [(step - 1) * scales.length, step * scales.length] : [0, actual.length];
    for (let row = from; row < to; row++) {
      if (Number.isNaN(actual[row])) continue;
      const error = Math.abs(actual[row] - forecasts[at][row]);
      absolute += error;
      if (error !== 0) symmetric += (200 * error) / (Math.abs(actual[row]) + Math.abs(forecasts[at][row]));
      count++;
      if (!(scales[row % scales.length] > 0)) continue;
      scaled += error / scales[row % scales.length];
      scaledCount++;
    }
  }
  return { mae: absolute / count, smape: symmetric / count, mase: scaled / scaledCount };
}

/** A weighted mean of the sMAPE and the MASE, each as a fraction of the baseline's. */
export function relativeError(own: ForecastErrors, baseline: ForecastErrors): number {
  const share = (a: number, b: number): number => (a === b ? 1 : a / b);
  const scaled = Number.isNaN(baseline.mase) ? share(own.mae, baseline.mae) : share(own.mase, baseline.mase);
  return (1 - WEIGHT_OF_MASE) * share(own.smape, baseline.smape) + WEIGHT_OF_MASE * scaled;
}
