// The options that `forecast`, `backtest` and `suggestPipeline` share.
import * as v from "valibot";
import type { FeatureSpec } from "../../../src/engine/catalogue.js";
import type { AnyFeature } from "../../../src/engine/feature.js";
import { locate } from "../../../src/errors.js";
import { EVERY_OPTION } from "../../../src/evaluate/forecast/every.js";
import { type ForecastModelName, MODEL_OPTION } from "../../../src/evaluate/forecast/trainers.js";
import type { AsyncModel } from "../../../src/evaluate/user-model.js";
import { runAsync, type Signal, type Work } from "../../../src/evaluate/work.js";
import { custom, list } from "../../../src/options/declare.js";
import { count, flag, number } from "../../../src/options/option.js";
import { names, SHARED_OPTIONS } from "../../../src/options/settings.js";
import { TIME_OPTIONS } from "../../../src/options/time-options.js";
import { isRecord } from "../../../src/records.js";
import type { TimeUnit } from "../../../src/time/epoch.js";

export const SEARCH_OPTIONS = {
  target: SHARED_OPTIONS.target,
  groupBy: SHARED_OPTIONS.groupBy,
  budget: count("The most candidates to try.", { default: 24 }),
  seed: count("Seeds every random choice.", { min: 0, default: 0 }),
  onProgress: custom("Called after each candidate.", "a function", v.function(), { optional: true }),
  signal: custom(
    "Ends the call.",
    "an AbortSignal",
    v.custom<Signal>((value) => isRecord(value) && typeof value.addEventListener === "function"),
    { optional: true },
  ),
};

export const SERIES_OPTIONS = {
  ...SEARCH_OPTIONS,
  time: SHARED_OPTIONS.time,
  ...TIME_OPTIONS,
  horizon: count("The number of steps to forecast."),
  every: EVERY_OPTION,
  season: count("The steps of one season.", { optional: true }),
  model: MODEL_OPTION,
  nonNegative: flag("Raises a negative forecast to 0.", { optional: true }),
};

export const KNOWN_OPTION = custom("The columns that are known ahead.", "a name or a list of names", names, {
  optional: true,
});

export const LEVELS_OPTION = list(
  number("The coverage of an interval, in percent.", { above: 0, max: 99.9 }),
  {
    optional: true,
  },
);

export interface SearchOptions {
  /** The column to predict. */
  readonly target?: string;
  /** The columns that tell series apart. In a table without time, their rows stay in one fold. */
  readonly groupBy?: string | readonly string[];
  /** The most candidates to try, each by one backtest on a bounded sample of the rows. Default 24. */
  readonly budget?: number;
  /** Seeds every random choice. Default 0. */
  readonly seed?: number;
  /** Called after each candidate, with their count so far, the most that there will be, and what was tried. */
  readonly onProgress?: (done: number, total: number, candidate: string) => void;
  /** Once it is aborted, the call rejects with its reason. */
  readonly signal?: Signal;
}

export interface SeriesOptions extends SearchOptions {
  /** The column of times. */
  readonly time?: string;
  readonly timeZone?: string;
  readonly timeUnit?: TimeUnit;
  /** The number of steps to forecast. */
  readonly horizon: number;
  /** The spacing, as a duration, "businessDay", or a number for plain counts. By default it is found from the times. */
  readonly every?: string | number;
  /** The steps of one season; 1 for none. By default it is found from the spacing and the values. */
  readonly season?: number;
  /** A built-in model, an object with `fit` and `predict`, or a function that makes one. By default a backtest chooses. */
  readonly model?: ForecastModelName | AsyncModel | (() => AsyncModel | PromiseLike<AsyncModel>);
  /** Raises a negative forecast to 0. By default true if the history has no negative value, unless the model is yours. */
  readonly nonNegative?: boolean;
}

export interface PipelineOption {
  /** The features. Its `time`, `groupBy` and `target` are the defaults. Without it, `suggestPipeline` chooses. */
  readonly pipeline?: AnyFeature | FeatureSpec;
  /** The coverages of intervals, such as `[80, 95]`. They add the columns `lower_80`, `upper_80` and so on. */
  readonly levels?: readonly number[];
}

/** Runs a public function's work, and names it in any error. */
export async function runCall<Result>(
  step: string,
  options: SearchOptions | undefined,
  work: Work<Result>,
): Promise<Result> {
  const signal = typeof options?.signal?.addEventListener === "function" ? options.signal : undefined;
  try {
    return await runAsync(work, undefined, signal);
  } catch (error) {
    throw signal?.aborted && error === signal.reason ? error : locate(error, { step });
  }
}
