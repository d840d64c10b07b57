// Chooses the features, the target's transform and the model, by backtests inside the history.
import { executorOf } from "../../../src/engine/feature.js";
import type { Blueprint } from "../../../src/engine/step.js";
import { hasCode } from "../../../src/errors.js";
import {
  type ForecastErrors,
  measureForecasts,
  relativeError,
} from "../../../src/evaluate/forecast/errors.js";
import { type History, type Series, sliceSeries } from "../../../src/evaluate/forecast/history.js";
import type { ModelChoice } from "../../../src/evaluate/forecast/trainers.js";
import { type Fold, forecastFolds, trialFolds } from "../../../src/evaluate/forecast/trial.js";
import { nextTurn, type Work } from "../../../src/evaluate/work.js";
import { seededRandom, shuffledIndices } from "../../../src/math/random.js";
import { createFeature } from "../../catalogue.js";
import type { Part } from "./past-formulas.js";
import { methodOf, type Problem } from "./problem.js";
import {
  calendarSteps,
  naiveSpec,
  type PipelineSpec,
  type Profile,
  profileOf,
  type Recipe,
  recipeSpec,
} from "./recipe.js";
import { findSeasons } from "./seasons.js";

/** Candidates are tried on this many rows, of at least this many series if there are more. */
const SAMPLE = { rows: 60_000, series: 12 };
const LONGEST_TRIAL = 200;
/** A change must lower the error by this share, or it is taken for luck. */
const LEAST_GAIN = 0.005;
/** Taking features out must gain more, since a short backtest misses the rare days that they are for. */
const LEAST_GAIN_OF_A_CUT = 0.015;
const TRIALS_OF_TREES = 4;
const TRANSFORMS: readonly Pick<Recipe, "power" | "scales">[] = [
  { power: "log", scales: false },
  { power: "none", scales: true },
  { power: "root", scales: true },
  { power: "log", scales: true },
];

/** A pipeline and a model, with their errors in the trial. */
interface Choice {
  /** Undefined for the user's own pipeline. */
  readonly spec: PipelineSpec | undefined;
  readonly pipeline: Blueprint;
  readonly model: ModelChoice;
  readonly season: number;
  readonly errors: ForecastErrors;
  /** Its error as a fraction of that of the naive forecast by the main season. */
  readonly loss: number;
}

export interface Outcome {
  readonly best: Choice & { readonly spec: PipelineSpec };
  readonly baseline: Choice;
  readonly seasons: readonly number[];
  readonly tried: readonly { readonly candidate: string; readonly errors: ForecastErrors }[];
}

/** Scores candidates on the same folds, within the budget. */
class Trials {
  readonly tried: { candidate: string; errors: ForecastErrors }[] = [];
  readonly folds: readonly Fold[];
  private readonly sample: History;
  private reference: ForecastErrors | undefined = undefined;

  constructor(
    private readonly problem: Problem,
    private readonly season: number,
  ) {
    const { history, settings, known } = problem;
    this.sample = sampleHistory(history, settings.seed);
    this.folds = trialFolds(this.sample, Math.min(settings.horizon, LONGEST_TRIAL), season, known);
  }

  get left(): number {
    return this.folds.length === 0 ? 0 : this.problem.settings.budget - this.tried.length;
  }

  /** The first call sets the standard for the others. */
  *score(pipeline: Blueprint, model: ModelChoice, season = this.season): Work<Omit<Choice, "spec">> {
    const method = methodOf(this.problem, pipeline, model, season);
    const forecasts = yield* forecastFolds(method, this.sample, this.folds, this.problem.known);
    const errors = measureForecasts(this.folds, forecasts);
    this.reference ??= errors;
    return { pipeline, model, season, errors, loss: relativeError(errors, this.reference) };
  }

  /** Undefined if the budget is spent, or the series are too short for the candidate. */
  *attempt(
    candidate: string,
    pipeline: Blueprint,
    model: ModelChoice,
  ): Work<Omit<Choice, "spec"> | undefined> {
    if (this.left <= 0) return undefined;
    let scored: Omit<Choice, "spec"> | undefined;
    try {
      scored = yield* this.score(pipeline, model);
    } catch (error) {
      if (!hasCode(error, "CANNOT_LEARN")) throw error;
    }
    this.tried.push({
      candidate,
      errors: scored?.errors ?? { mae: Number.NaN, smape: Number.NaN, mase: Number.NaN },
    });
    this.problem.settings.onProgress?.(this.tried.length, this.problem.settings.budget, candidate);
    yield nextTurn();
    return scored;
  }
}

/** For the user's pipeline, only the model is left to choose. */
export function* chooseModel(problem: Problem, pipeline: Blueprint, season: number): Work<ModelChoice> {
  const trials = new Trials(problem, season);
  yield* trials.score(pipeline, "seasonalNaive");
  let best: Pick<Choice, "model" | "loss"> = { model: "ridge", loss: Number.POSITIVE_INFINITY };
  for (const model of ["robust", "hybrid", "ridge"] as const) {
    const scored = yield* trials.attempt(model, pipeline, model);
    if (scored && scored.loss < best.loss * (1 - LEAST_GAIN)) best = scored;
  }
  return best.model;
}

/** A greedy search: the target's transform first, then each set of features, and last the trees. */
export function* searchPipelines(problem: Problem): Work<Outcome> {
  const { history, settings, known } = problem;
  const profile = profileOf(history, findSeasons(history, settings.season), known);
  const { periods } = profile.seasons;
  const trials = new Trials(problem, periods[0] ?? 1);
  const baseline = yield* bestNaive(trials, profile, settings.season);
  const outcome = { baseline, seasons: periods, tried: trials.tried };
  if (settings.model === "seasonalNaive") return { ...outcome, best: baseline };

  const { first, optional } = partsOf(profile);
  const transforms = TRANSFORMS.filter(({ power }) => power === "none" || profile.lowest >= 0);
  let recipe: Recipe = { ...transforms[0], difference: 0, parts: first };
  let best: Outcome["best"] | undefined;
  const seen = new Set<string>();
  function* consider(change: Partial<Recipe>, model: ModelChoice): Work<void> {
    const next = { ...recipe, ...change };
    const candidate = describeRecipe(next, model);
    if (seen.has(candidate)) return;
    seen.add(candidate);
    const spec = recipeSpec(profile, next);
    const scored = yield* trials.attempt(candidate, blueprintOf(spec), model);
    const isPoorer = recipe.parts.some((part) => !next.parts.includes(part));
    const gain = isPoorer ? LEAST_GAIN_OF_A_CUT : LEAST_GAIN;
    if (!scored || !(scored.loss < (best?.loss ?? Number.POSITIVE_INFINITY) * (1 - gain))) return;
    [best, recipe] = [{ ...scored, spec }, next];
  }

  const model = settings.model ?? "robust";
  const reserved = settings.model === undefined ? Math.min(TRIALS_OF_TREES, settings.budget >> 2) : 0;
  const [season = 1, second = 1] = periods;
  const changes: (() => Partial<Recipe>)[] = [
    ...[0, season].map((difference) => () => ({ difference })),
    ...transforms.map((transform) => () => transform),
    ...optional.map((part) => () => ({ parts: toggled(recipe.parts, part) })),
    ...[0, season, 1].map((difference) => () => ({ difference })),
  ];
  for (const change of changes) if (trials.left > reserved) yield* consider(change(), model);
  if (settings.model === undefined) {
    // Trees may gain from what a linear model did better without.
    const forTrees: Part[] = ["changes", ...optional.filter((part) => part === "calendar")];
    const { parts: lean } = recipe;
    const parts = [...new Set([...first, ...lean, ...forTrees])];
    for (const difference of [season, 0, second]) yield* consider({ parts, difference }, "hybrid");
    yield* consider({ parts: [...new Set([...lean, ...forTrees])] }, "hybrid");
  }
  return { ...outcome, best: best && best.loss < baseline.loss ? best : baseline };
}

function* bestNaive(trials: Trials, profile: Profile, stated: number | undefined): Work<Outcome["best"]> {
  const naives: Outcome["best"][] = [];
  for (const season of stated ? [stated] : [...profile.seasons.periods, 1]) {
    const spec = naiveSpec(profile, season);
    naives.push({ ...(yield* trials.score(blueprintOf(spec), "seasonalNaive", season)), spec });
  }
  return naives.reduce((best, naive) => (naive.loss < best.loss ? naive : best));
}

/** The sets of features to start with, and those to take out or put in, in order. */
function partsOf(profile: Profile): { first: Part[]; optional: Part[] } {
  const { periods, year } = profile.seasons;
  const when = (applies: unknown, part: Part): Part[] => (applies ? [part] : []);
  const first: Part[] = [
    ...when(profile.known.length, "known columns"),
    "recent lags",
    ...when(periods[0], "seasonal lags"),
    "averages",
    ...when(periods[1], "second season"),
  ];
  const others: Part[] = [
    ...when(calendarSteps(profile).length, "calendar"),
    ...when(year, "last year"),
    ...when(year && profile.length > 2 * year, "yearly terms"),
    "all lags of a season",
  ];
  return { first, optional: [...first, ...others] };
}

function toggled(parts: readonly Part[], part: Part): Part[] {
  return parts.includes(part) ? parts.filter((other) => other !== part) : [...parts, part];
}

function describeRecipe({ power, scales, difference, parts }: Recipe, model: ModelChoice): string {
  const target = [
    ...(power === "none" ? [] : [power]),
    scales ? "scaled" : "centred",
    ...(difference ? [`difference ${difference}`] : []),
  ];
  return `${typeof model === "string" ? model : "your model"}; ${target.join(", ")}; ${parts.toSorted().join(", ")}`;
}

function blueprintOf(spec: PipelineSpec): Blueprint {
  return executorOf(createFeature(spec)).blueprint;
}

/** The latest rows of some series, drawn at random. */
function sampleHistory(history: History, seed: number): History {
  const { series } = history;
  const longest = Math.floor(SAMPLE.rows / Math.min(series.length, SAMPLE.series));
  const chosen: Series[] = [];
  let rows = 0;
  for (const code of shuffledIndices(seededRandom(seed), series.length)) {
    if (rows >= SAMPLE.rows) break;
    chosen.push(sliceSeries(series[code], -longest));
    rows += Math.min(longest, series[code].rows.length);
  }
  return { ...history, series: chosen };
}
