// The models that a forecast can use.
import * as v from "valibot";
import { custom } from "../../options/declare.js";
import { builtInLearner, type Columns, MODEL_NAMES, type Regressor } from "../models/index.js";
import { fitHybrid, fitRobustLinear } from "../models/robust.js";
import { type Trainer, userTrainer } from "../user-model.js";

export const FORECAST_MODELS = [...MODEL_NAMES, "robust", "hybrid", "seasonalNaive"] as const;

export type ForecastModelName = (typeof FORECAST_MODELS)[number];

/** A name, or a function that makes the user's model. */
export type ModelChoice = ForecastModelName | (() => unknown);

export const MODEL_OPTION = custom(
  "The model.",
  `${FORECAST_MODELS.map((name) => `"${name}"`).join(", ")}, an object with fit and predict, or a function that makes one`,
  v.union([v.picklist(FORECAST_MODELS), v.custom<() => unknown>((value) => typeof value === "function")]),
  { optional: true },
);

export function trainerOf(model: Exclude<ModelChoice, "seasonalNaive">, seed: number): Trainer {
  if (typeof model === "function") return userTrainer(model);
  const fit = (columns: Columns, labels: Float64Array): Regressor => {
    if (model === "robust") return fitRobustLinear(columns, labels, seed);
    if (model === "hybrid") return fitHybrid(columns, labels, seed);
    return builtInLearner(model, { seed }).fitRegressor(columns, labels);
  };
  return function* (columns, labels) {
    const predict = fit(columns, labels);
    yield;
    return function* (next) {
      yield;
      return [predict(next)];
    };
  };
}
