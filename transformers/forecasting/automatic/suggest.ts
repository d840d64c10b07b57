import type { ForecastErrors } from "../../../src/evaluate/forecast/errors.js";
import type { ForecastModelName } from "../../../src/evaluate/forecast/trainers.js";
import { figure, withText } from "../../../src/evaluate/print-scores.js";
import { withModelFactory } from "../../../src/evaluate/scoring.js";
import type { Work } from "../../../src/evaluate/work.js";
import type { Data } from "../../../src/frame/frame.js";
import { parseOptions } from "../../../src/options/parse.js";
import { Pipeline } from "../../catalogue.js";
import { KNOWN_OPTION, runCall, SERIES_OPTIONS, type SeriesOptions } from "./options.js";
import { readProblem, withKnownColumns } from "./problem.js";
import type { PipelineSpec } from "./recipe.js";
import { type Outcome, searchPipelines } from "./search.js";
import { suggestForTable, type TableSuggestion, type TableSuggestOptions } from "./suggest-table.js";

const OPTIONS = { ...SERIES_OPTIONS, known: KNOWN_OPTION };

export interface ForecastSuggestOptions extends SeriesOptions {
  /** The columns that will be known ahead, such as prices. */
  readonly known?: string | readonly string[];
}

export interface ForecastSuggestion {
  /** Not yet fitted. Its `target` is the column that a model is to predict. */
  readonly pipeline: Pipeline;
  /** The same as plain data, without the defaults: the content of a pipeline file. */
  readonly spec: PipelineSpec;
  /** The built-in model that did best with it. Undefined if you gave your own, and that beat the baseline. */
  readonly model: ForecastModelName | undefined;
  /** The season of the naive forecast, in steps. */
  readonly season: number;
  /** Its errors in the backtest that chose it, which flatter it a little. NaN if the series are too short for one. */
  readonly score: ForecastErrors;
  /** Those of the best seasonal naive forecast. */
  readonly baseline: ForecastErrors;
  /** If not, the pipeline and the model are those of the seasonal naive forecast. */
  readonly beatsBaseline: boolean;
  /** All that was tried, in order. */
  readonly candidates: (ForecastErrors & { readonly name: string })[];
  /** The outcome in a sentence or two. */
  readonly summary: string;
}

/**
 * Chooses features by trying them inside the given rows. With a `horizon` they are for `forecast`: lags, windows,
 * calendar terms and a transform of the target. Without one, they are for a labelled table.
 */
export function suggestPipeline(data: Data, options: ForecastSuggestOptions): Promise<ForecastSuggestion>;
export function suggestPipeline(data: Data, options: TableSuggestOptions): Promise<TableSuggestion>;
export function suggestPipeline(
  data: Data,
  options: ForecastSuggestOptions | TableSuggestOptions,
): Promise<ForecastSuggestion | TableSuggestion> {
  const work =
    options?.horizon === undefined ? suggestForTable(data, options) : suggestForSeries(data, options);
  return runCall<ForecastSuggestion | TableSuggestion>("suggestPipeline", options, work);
}

function* suggestForSeries(data: Data, options: ForecastSuggestOptions): Work<ForecastSuggestion> {
  const { known, ...settings } = parseOptions(OPTIONS, withModelFactory(options), "suggestPipeline");
  const outcome = yield* searchPipelines(withKnownColumns(readProblem(data, settings), known));
  const { best, baseline, tried } = outcome;
  const summary = summarize(outcome);
  const suggestion: ForecastSuggestion = {
    pipeline: new Pipeline(best.spec.options),
    spec: best.spec,
    model: typeof best.model === "string" ? best.model : undefined,
    season: best.season,
    score: best.errors,
    baseline: baseline.errors,
    beatsBaseline: best !== baseline,
    candidates: tried.map(({ candidate, errors }) => ({ name: candidate, ...errors })),
    summary,
  };
  return withText(suggestion, () => summary);
}

function summarize({ best, baseline, tried }: Outcome): string {
  const naive = `the seasonal naive forecast (season ${baseline.season})`;
  if (Number.isNaN(baseline.errors.mae))
    return `The series are too short for a backtest, so this is ${naive}.`;
  const scores = ({ smape, mase }: ForecastErrors): string => `sMAPE ${figure(smape)}, MASE ${figure(mase)}`;
  if (best === baseline)
    return `None of ${tried.length} candidates beats ${naive}, so this is that forecast: ${scores(best.errors)}.`;
  const name = tried.find(({ errors }) => errors === best.errors)?.candidate;
  return `The best of ${tried.length} candidates (${name}) has ${scores(best.errors)}, and ${naive} has ${scores(baseline.errors)}.`;
}
