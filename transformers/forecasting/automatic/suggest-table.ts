// Chooses the features of a labelled table, by cross-validation.
import { hasCode } from "../../../src/errors.js";
import { crossValidate } from "../../../src/evaluate/cross-validate.js";
import type { Metrics } from "../../../src/evaluate/metrics.js";
import { MODEL_NAMES } from "../../../src/evaluate/models/index.js";
import { describeBaseline, figure, withText } from "../../../src/evaluate/print-scores.js";
import { takeRows } from "../../../src/evaluate/rows.js";
import type { Scores } from "../../../src/evaluate/scores.js";
import type { ModelName } from "../../../src/evaluate/scoring.js";
import { TASK_OPTION, type Task } from "../../../src/evaluate/target.js";
import { nextTurn, type Work } from "../../../src/evaluate/work.js";
import { type Data, Frame } from "../../../src/frame/frame.js";
import { sampledIndices, seededRandom } from "../../../src/math/random.js";
import { choice } from "../../../src/options/option.js";
import { invalidOption, parseOptions } from "../../../src/options/parse.js";
import { isRecord, toList } from "../../../src/records.js";
import { Pipeline } from "../../catalogue.js";
import { SEARCH_OPTIONS, type SearchOptions } from "./options.js";
import type { PipelineSpec } from "./recipe.js";
import { type Proposal, proposeInteraction, proposeSteps, surveyColumns } from "./table-proposals.js";

/** Candidates are tried on no more rows and cells than this. */
const SAMPLE = { rows: 5000, cells: 300_000, leastRows: 500 };
/** A step must lower the loss by this share, or it is taken for luck. */
const LEAST_GAIN = 0.005;
const MOST_FAILED_INTERACTIONS = 2;

const OPTIONS = {
  ...SEARCH_OPTIONS,
  task: TASK_OPTION,
  model: choice("The model to choose features for.", MODEL_NAMES, { optional: true }),
};

export interface TableSuggestOptions extends SearchOptions {
  readonly target: string;
  /** By default classification for a target of text or booleans, and otherwise regression. */
  readonly task?: Task;
  /** The model to choose features for. By default both are tried. */
  readonly model?: ModelName;
  readonly horizon?: undefined;
}

export interface TableSuggestion {
  /** Not yet fitted. */
  readonly pipeline: Pipeline;
  /** The same as plain data, without the defaults: the content of a pipeline file. */
  readonly spec: PipelineSpec;
  readonly model: ModelName;
  readonly task: Task;
  /** Its errors in the cross-validation that chose it, which flatter it a little. */
  readonly score: Metrics;
  /** Those of the best naive prediction of `crossValidate`. */
  readonly baseline: Metrics;
  readonly beatsBaseline: boolean;
  /** All that was tried, in order. */
  readonly candidates: (Metrics & { readonly name: string })[];
  /** The outcome in a sentence or two. */
  readonly summary: string;
}

interface Scored {
  readonly proposals: readonly Proposal[];
  readonly model: ModelName;
  readonly scores: Scores;
}

export function* suggestForTable(data: Data, options: TableSuggestOptions): Work<TableSuggestion> {
  if (isRecord(options) && options.time !== undefined)
    throw invalidOption(
      'rows with a "time" are forecast, which needs a "horizon": the number of steps ahead.',
    );
  const { target, groupBy, task, model, seed, budget, onProgress } = parseOptions(
    OPTIONS,
    options,
    "suggestPipeline",
  );
  if (target === undefined) throw invalidOption('name the column of labels as "target".');
  const sample = sampleRows(Frame.from(data), seed);
  const columns = surveyColumns(sample, target, toList(groupBy));
  const specOf = (proposals: readonly Proposal[]): PipelineSpec => {
    const steps = proposals.flatMap((proposal) => proposal.steps);
    const drop = columns.ids.length > 0 ? { drop: columns.ids } : {};
    return { type: "Pipeline", options: { target, steps, ...drop } };
  };
  const candidates: TableSuggestion["candidates"] = [];
  function* score(proposals: readonly Proposal[], own: ModelName): Work<Scored> {
    // As one step, so that the folds fit no model for each of its parts.
    const steps = [specOf(proposals)];
    const pipeline = new Pipeline({ target, steps, drop: columns.ids, onWarning: "ignore" });
    const scores = crossValidate(pipeline, sample, { groupBy, task, seed, model: own });
    const name = `${own}; ${proposals.map((proposal) => proposal.name).join(", ")}`;
    candidates.push({ name, ...metricsOf(scores) });
    onProgress?.(candidates.length, budget, name);
    yield nextTurn();
    return { proposals, model: own, scores };
  }

  const { first, optional } = proposeSteps(columns);
  let best = yield* score(first, model ?? "ridge");
  function* consider(proposals: readonly Proposal[], own: ModelName, reserved: number): Work<boolean> {
    if (candidates.length + reserved >= budget) return false;
    try {
      const scored = yield* score(proposals, own);
      if (lossOf(scored.scores) < lossOf(best.scores) * (1 - LEAST_GAIN)) best = scored;
      return best === scored;
    } catch (error) {
      if (hasCode(error, "CANNOT_LEARN")) return false;
      throw error;
    }
  }
  const reserved = model === undefined ? 1 : 0;
  for (const proposal of optional) yield* consider([...best.proposals, proposal], best.model, reserved);
  const offered = new Set<string>();
  for (let failures = 0; failures < MOST_FAILED_INTERACTIONS; ) {
    const proposal = proposeInteraction(sample, columns.numbers, best.scores, offered);
    if (!proposal) break;
    offered.add(proposal.name);
    if (!(yield* consider([...best.proposals, proposal], best.model, reserved))) failures++;
  }
  if (model === undefined) yield* consider(best.proposals, "trees", 0);
  return describe(best, specOf(best.proposals), candidates);
}

function describe(
  { model, proposals, scores }: Scored,
  spec: PipelineSpec,
  candidates: TableSuggestion["candidates"],
): TableSuggestion {
  const { task, baseline } = scores;
  const measure = task === "regression" ? "RMSE" : "log loss";
  const beatsBaseline = lossOf(scores) < lossOf(baseline);
  const chosen = `${model}; ${proposals.map(({ name }) => name).join(", ")}`;
  const summary = `The best of ${candidates.length} candidates (${chosen}) has ${measure} ${figure(lossOf(scores))}, which ${beatsBaseline ? "beats" : "does not beat"} the baseline (${describeBaseline(baseline)}) at ${figure(lossOf(baseline))}.`;
  const pipeline = new Pipeline(spec.options);
  const figures = { score: metricsOf(scores), baseline: metricsOf(baseline), beatsBaseline };
  return withText({ pipeline, spec, model, task, ...figures, candidates, summary }, () => summary);
}

function lossOf({ rmse, logLoss }: Metrics): number {
  return logLoss ?? rmse;
}

function metricsOf({ rmse, mae, auc, logLoss, accuracy }: Metrics): Metrics {
  return logLoss === undefined ? { rmse, mae } : { rmse, mae, auc, logLoss, accuracy };
}

function sampleRows(frame: Frame, seed: number): Frame {
  const most = Math.min(
    SAMPLE.rows,
    Math.max(SAMPLE.leastRows, Math.floor(SAMPLE.cells / frame.names.length)),
  );
  return frame.length <= most
    ? frame
    : takeRows(frame, sampledIndices(seededRandom(seed), frame.length, most));
}
