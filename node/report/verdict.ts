// The leakage audit and the score against the baseline, on an excerpt that bounds their cost.
import {
  auditLeakage,
  createFeature,
  crossValidate,
  type Feature,
  NopeekError,
  Pipeline,
  type WalkForwardOptions,
  walkForward,
} from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import type { Metrics } from "../../src/evaluate/metrics.js";
import { describeBaseline } from "../../src/evaluate/print-scores.js";
import { PipelineBlueprint } from "../../src/steps/pipeline/blueprint.js";
import type { Batch } from "../table/batch.js";
import { finiteOrNull } from "./encoding.js";
import { Excerpt, FEWEST_GROUPS, type Ordering } from "./excerpt.js";
import type { Audit, Score } from "./model.js";

const SCORED = { fewestRows: 2000, mostRows: 50_000, cells: 2 ** 21 };
const AUDITED = { rows: 2000, cuts: 8 };
const FOLDS = 5;

export type ModelFlags = Pick<WalkForwardOptions, "task"> & { readonly model?: "ridge" | "trees" };

export interface Roles extends Ordering {
  readonly target: string | undefined;
}

/** What a fitted pipeline tells of the rows that its checks need. */
export interface Extent {
  readonly columns: number;
  readonly warmUp: number;
  readonly groups: number;
}

export function rowsToScore(extent: Extent): number {
  const affordable = Math.floor(SCORED.cells / extent.columns);
  return Math.min(SCORED.mostRows, Math.max(SCORED.fewestRows, affordable, 2 * FOLDS * warmUpRows(extent)));
}

function warmUpRows({ warmUp, groups }: Extent): number {
  return warmUp * Math.min(groups, FEWEST_GROUPS);
}

export function audit(feature: Feature, excerpt: Batch, roles: Roles, extent: Extent): Audit | string {
  return orReason("The audit could not run", () => {
    const rows = Excerpt.of(excerpt, Math.max(AUDITED.rows, 2 * warmUpRows(extent)), roles);
    const { leaks, probes } = auditLeakage(feature, rows.toFrame(), { ...roles, cuts: AUDITED.cuts });
    const found = leaks.map(({ column, kind, message }) => ({ column, kind, message }));
    return { leaks: found, probes, rows: rows.length };
  });
}

export function score(
  feature: Feature,
  excerpt: Batch,
  { time, groupBy, target }: Roles,
  { model = "ridge", task }: ModelFlags,
): Score | string {
  if (target !== undefined && !excerpt.columns.has(target))
    return `A score needs the target in the data, and a step computes "${target}". Write it to the file first.`;
  return orReason("The pipeline could not be scored", () => {
    const { facts, options } = executorOf(feature).blueprint;
    const isOrdered = time !== undefined || facts.carriesState || options.labelDelay !== undefined;
    const shared = { groupBy, target, model, task, folds: FOLDS, importance: true };
    const result = isOrdered
      ? walkForward(asOneStep(feature), excerpt.toFrame(), { ...shared, time })
      : crossValidate(asOneStep(feature), excerpt.toFrame(), shared);
    const lossOf = ({ logLoss, rmse }: Metrics): number | null => finiteOrNull(logLoss ?? rmse);
    const line = (own: Metrics): Score["pipeline"] => ({
      loss: lossOf(own),
      mae: finiteOrNull(own.mae),
      auc: finiteOrNull(own.auc ?? Number.NaN),
    });
    return {
      method: isOrdered ? "walk-forward validation" : "cross-validation",
      model,
      task: result.task,
      rows: excerpt.length,
      testRows: result.predictions.length,
      skill: finiteOrNull(result.skill),
      folds: result.folds.length,
      foldsWon: result.folds.filter(({ skill }) => skill > 0).length,
      baselineName: describeBaseline(result.baseline),
      baseline: line(result.baseline),
      inputs: line(result.steps[0]),
      pipeline: line(result),
      withheld: result.withheld.length,
      importance: (result.importance ?? []).filter(({ importance }) => importance > 0),
    };
  });
}

/** A model is fitted for each step, and the page shows only the last. The fit has given its warnings already. */
function asOneStep(feature: Feature): Feature {
  const { blueprint } = executorOf(feature);
  const options = { ...blueprint.options, onWarning: "ignore" };
  if (!(blueprint instanceof PipelineBlueprint) || blueprint.options.keepRows)
    return createFeature({ type: feature.type, options });
  const steps = [
    new Pipeline({ steps: blueprint.steps.map(({ type, options }) => createFeature({ type, options })) }),
  ];
  return createFeature({ type: feature.type, options: { ...options, steps } });
}

/** The rest of the page is of use without a check, so it says why there is none. */
function orReason<Result>(failure: string, check: () => Result): Result | string {
  try {
    return check();
  } catch (error) {
    if (error instanceof NopeekError) return `${failure}: ${error.reason}`;
    throw error;
  }
}
