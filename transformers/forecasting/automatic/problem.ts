// What is to be forecast, read from the data and the options.
import type { FeatureSpec } from "../../../src/engine/catalogue.js";
import { type AnyFeature, executorOf, Feature } from "../../../src/engine/feature.js";
import type { Blueprint } from "../../../src/engine/step.js";
import { type History, readHistory } from "../../../src/evaluate/forecast/history.js";
import { type ModelChoice, trainerOf } from "../../../src/evaluate/forecast/trainers.js";
import type { Method } from "../../../src/evaluate/forecast/trial.js";
import { asPipeline } from "../../../src/evaluate/stages.js";
import { type Data, Frame, toTable } from "../../../src/frame/frame.js";
import { expandNames } from "../../../src/frame/patterns.js";
import { invalidOption, type ParsedOptions } from "../../../src/options/parse.js";
import { toList } from "../../../src/records.js";
import { Clock } from "../../../src/time/clock.js";
import { createFeature } from "../../catalogue.js";
import type { SERIES_OPTIONS } from "./options.js";

export type Settings = ParsedOptions<typeof SERIES_OPTIONS>;

export interface Problem {
  readonly history: History;
  readonly settings: Settings;
  /** The user's pipeline, if there is one. */
  readonly pipeline: Blueprint | undefined;
  /** The history's columns that are known ahead. */
  readonly known: readonly string[];
}

export function readProblem(data: Data, settings: Settings, given?: AnyFeature | FeatureSpec): Problem {
  // A copy, since the caller may change the data while a model is awaited.
  const table = toTable(Frame.from(data));
  const feature = given === undefined || given instanceof Feature ? given : createFeature(given);
  const own = feature && executorOf(feature).blueprint.options;
  const time = settings.time ?? own?.time;
  const groupBy = toList(settings.groupBy ?? own?.groupBy);
  const isOutput = own?.target !== undefined && !table.has(own.target);
  const target = settings.target ?? (isOutput ? undefined : own?.target);
  if (time === undefined) throw invalidOption('name the column of times as "time".');
  if (target === undefined) throw invalidOption('name the column to forecast as "target".');
  if ([time, ...groupBy].includes(target))
    throw invalidOption(`the target "${target}" also orders the rows.`);
  const times = {
    timeZone: settings.timeZone ?? own?.timeZone,
    timeUnit: settings.timeUnit ?? own?.timeUnit,
  };
  const history = readHistory(table, { time, groupBy, target, clock: new Clock(times) }, settings.every);
  const pipeline =
    feature && asPipeline(feature, { time, groupBy, target: isOutput ? undefined : target, ...times });
  if (pipeline?.facts.rows === "replaces" || pipeline?.facts.rows === "filters")
    throw invalidOption("the pipeline merges or drops rows. Do that first, and forecast the result.");
  return { history, settings, pipeline, known: [] };
}

export function withKnownColumns(problem: Problem, names: string | readonly string[] | undefined): Problem {
  const { table, layout } = problem.history;
  const roles = [layout.time, layout.target, ...layout.groupBy];
  const known = expandNames(toList(names), table.names).filter((name) => !roles.includes(name));
  return { ...problem, known };
}

export function floorOf({ history, settings }: Problem): number {
  const isNonNegative =
    settings.nonNegative ??
    (typeof settings.model !== "function" &&
      !history.series.some(({ values }) => values.some((value) => value < 0)));
  return isNonNegative ? 0 : Number.NEGATIVE_INFINITY;
}

export function methodOf(problem: Problem, pipeline: Blueprint, model: ModelChoice, season: number): Method {
  if (model === "seasonalNaive") return { learning: undefined, season };
  const trainer = trainerOf(model, problem.settings.seed);
  return { learning: { pipeline, trainer, floor: floorOf(problem) }, season };
}
