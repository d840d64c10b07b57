import { History, option } from "../../../../src/authoring.js";
import { defineIndicator, periodOption } from "../../common/index.js";
import { ArimaModel, fewestValues } from "./arima-model.js";

/**
 * A forecast of the next value by an ARIMA(p, d, q) model that is fitted afresh to the last n values on every
 * row, in O(n (p + q)²). It follows LEAN's two least-squares steps, not maximum likelihood:
 *
 * 1. The window is differenced d times and read newest first, as `z(0)`, `z(1)` and so on.
 * 2. `z(t)` is regressed on `z(t - 1)` to `z(t - p)`, without a constant. The residuals are e.
 * 3. If q is above 0, a second regression adds q lags of e, and a constant c if `intercept` is set.
 * 4. The forecast is `c + Σ a(j) z(j - 1) + Σ m(j) e(q + j)`, with the differences undone.
 *
 * `arResidualError` and `maResidualError` are the residual variances of the two steps. The second leaves c out,
 * and is 0 if q is 0. A regression whose columns depend on each other gets coefficients of 0. So a flat window
 * gives its own value, unless d is 0 and there is more than one coefficient: then it gives 0.
 *
 * Warm-up: n rows.
 *
 * Missing values: the row is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * // Every change is 2, so the next one is too.
 * const arima = new ta.AutoRegressiveIntegratedMovingAverage({ maOrder: 0, period: 4, name: "next" });
 * arima.fit([1, 3, 5, 7]).column("value__next"); // => [NaN, NaN, NaN, 9]
 */
export class AutoRegressiveIntegratedMovingAverage extends defineIndicator({
  type: "ta.AutoRegressiveIntegratedMovingAverage",
  summary: "A forecast of the next value, from a model refitted on every row (ARIMA).",
  options: {
    arOrder: option.count("The number p of past values in the model.", { default: 1 }),
    diffOrder: option.count("The number d of times that the window is differenced.", { min: 0, default: 1 }),
    maOrder: option.count("The number q of past errors in the model.", { min: 0, default: 1 }),
    period: periodOption(20),
    intercept: option.flag("Whether the second regression has a constant.", { default: true }),
  },
  check(options) {
    const fewest = fewestValues(options);
    if (options.period >= fewest) return undefined;
    return `these orders need a "period" of at least ${fewest}, but it is ${options.period}.`;
  },
  name: ({ arOrder, diffOrder, maOrder }) => `arima_${arOrder}_${diffOrder}_${maOrder}`,
  warmUp: ({ period }) => period,
  outputs: () => ["", "arResidualError", "maResidualError"],
  prepare: ({ options }) => new ArimaModel(options),
  state: ({ options }) => ({ window: new History(options.period - 1) }),
  run(block, { window }, { options: { period }, prepared: model }) {
    const [forecast, arError, maError] = block.outputs;
    const { values, first, oldest } = window.push(block, block.inputs[0]);
    for (let row = Math.max(0, period - 1 - (first - oldest)); row < block.length; row++) {
      model.fit(values, first + row);
      forecast[row] = model.forecast;
      arError[row] = model.arError;
      maError[row] = model.maError;
    }
  },
}) {}
