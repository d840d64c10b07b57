import * as v from "valibot";
import { cannotLearn, defineFeature, History, listOf, option, subtract } from "../../src/authoring.js";
import { leastSquares } from "../../src/math/least-squares.js";
import { mean } from "../../src/math/statistics.js";
import { laggedColumns } from "../common/lagged-columns.js";

/**
 * Learns `x[t] = c + a₁ x[t - 1] + … + aₚ x[t - p]` by least squares. `prediction` is the right-hand side, from
 * earlier rows alone, and `residual` is `x[t] - prediction`. `learned` holds the `intercept` c and the
 * `coefficients`, the shortest lag first. A lag that adds nothing to the shorter ones gets the coefficient 0.
 * Lags stay within a group, also where learning is pooled.
 *
 * Warm-up: `order + 1` rows.
 *
 * Missing values: learning skips a row that lacks its value or a lag. `prediction` is NaN if a lag is missing,
 * and `residual` also if this row is.
 *
 * @example
 * const model = new Autoregression({ order: 1 });
 * model.fit([0, 1, 3, 7, 15]);
 * model.learned[0].values; // => { intercept: 1, coefficients: [2] }
 * model.update({ value: 30 }); // => { value__ar_1__prediction: 31, value__ar_1__residual: -1 }
 */
export class Autoregression extends defineFeature({
  type: "Autoregression",
  stage: "interact",
  summary: "A linear prediction of each row from the rows before it, and its residual.",
  options: {
    order: option.count("How many earlier rows to predict from.", { default: 4 }),
    intercept: option.flag("Learns the constant c, which is otherwise 0.", { default: true }),
  },
  name: ({ order }) => `ar_${order}`,
  countsRows: () => true,
  warmUp: ({ order }) => order + 1,
  learn(sample, { options: { order, intercept } }) {
    const unknowns = order + (intercept ? 1 : 0);
    const lags = Array.from({ length: Math.min(order, sample.length) + 1 }, (_, lag) => lag);
    const columns = laggedColumns(sample, lags);
    if (columns[0].length < unknowns) {
      throw cannotLearn(
        `it needs at least ${unknowns} training rows that have a value and all ${order} lags, but has ${columns[0].length}.`,
      );
    }
    // Centring stands in for a column of ones, and keeps a large offset out of the regression.
    const centers = columns.map((column) => (intercept ? mean(column) : 0));
    const [present, ...past] = columns.map((column, lag) => column.map((value) => value - centers[lag]));
    const coefficients = Array.from(leastSquares(past, present).coefficients);
    return {
      intercept: coefficients.reduce((rest, weight, at) => rest - weight * centers[at + 1], centers[0]),
      coefficients,
    };
  },
  learnedSchema: ({ options }) =>
    v.strictObject({ intercept: v.number(), coefficients: listOf(v.number(), options.order) }),
  outputs: () => ["prediction", "residual"],
  leastLag: (_options, output) => (output === "prediction" ? 1 : 0),
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({ history: new History(options.order) }),
  run(block, { history }, { learned: { intercept, coefficients } }) {
    const { length, inputs, outputs } = block;
    const predictions = outputs[0];
    const { values, first, oldest } = history.push(block, inputs[0]);
    const order = coefficients.length;
    for (let row = Math.max(0, oldest + order - first); row < length; row++) {
      let prediction = intercept;
      for (let lag = 1; lag <= order; lag++) prediction += coefficients[lag - 1] * values[first + row - lag];
      predictions[row] = prediction;
    }
    subtract(block, inputs[0], predictions, outputs[1]);
  },
}) {}
