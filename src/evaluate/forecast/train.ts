// Fits a pipeline and one model for all series.
import { type AnyFeature, executorOf, Feature, quietFeature } from "../../engine/feature.js";
import type { Blueprint } from "../../engine/step.js";
import { NopeekError } from "../../errors.js";
import { toTable } from "../../frame/frame.js";
import type { Table } from "../../frame/table.js";
import { finiteOrNaN } from "../../math/arrays.js";
import { pickNumbers } from "../../math/pick.js";
import { indices } from "../../math/random.js";
import { listNames } from "../../wording.js";
import { holdsQuantities, warmRows } from "../training-set.js";
import type { Trainer } from "../user-model.js";
import type { Work } from "../work.js";
import { type History, rowsOf, type Series } from "./history.js";
import { type Need, needsOf } from "./needs.js";
import type { Forecaster } from "./roll.js";

/** A pipeline that knows its time, groups and label, with the way to learn from its features. */
export interface Learning {
  readonly pipeline: Blueprint;
  readonly trainer: Trainer;
  readonly floor: number;
}

export interface Trained extends Forecaster {
  readonly needs: readonly Need[];
}

/** Of the history's own columns, the model gets those that are `known` ahead or constant. */
export function* train(
  { pipeline: blueprint, trainer, floor }: Learning,
  history: History,
  series: readonly Series[],
  known: readonly string[],
  printsWarnings = false,
): Work<Trained> {
  const { layout, constants } = history;
  const pipeline = printsWarnings ? new Feature(blueprint) : quietFeature(blueprint);
  const input = rowsOf(history, series);
  const output = toTable(executorOf(pipeline).fit(input));
  const label = blueprint.options.target ?? layout.target;
  const labels = readLabels(output, input, label);
  const features = chooseFeatures(pipeline, output, [...known, ...constants], label);
  const whole = features.map((name) => output.numbers(name).map(finiteOrNaN));
  const rows = trainingRows(labels, warmRows(output, features, whole, {}));
  const columns = whole.map((column) => pickNumbers(column, rows));
  // A model cannot learn from a column without a value.
  const kept = [...columns.keys()].filter((at) => columns[at].some(Number.isFinite));
  if (kept.length === 0) {
    const reason = `no training row has a value of ${listNames(features)}. The series are too short for this pipeline.`;
    throw new NopeekError("CANNOT_LEARN", reason);
  }
  const names = kept.map((at) => features[at]);
  const predict = yield* trainer(
    kept.map((at) => columns[at]),
    pickNumbers(labels, rows),
    undefined,
  );
  const needs = needsOf(executorOf(pipeline).outline, names, layout);
  return { pipeline, label, features: names, columns: input.names, predict, floor, needs };
}

/** The pipeline's `select` may have left a plain target out. */
function readLabels(output: Table, input: Table, label: string): Float64Array {
  if (output.has(label)) return output.numbers(label);
  if (input.has(label) && input.length === output.length) return input.numbers(label);
  throw new NopeekError("MISSING_COLUMN", "the pipeline must return its target.", { column: label });
}

function chooseFeatures(
  pipeline: AnyFeature,
  output: Table,
  known: readonly string[],
  label: string,
): string[] {
  const usable = new Set([...pipeline.outputNames, ...known]);
  const open = output.names.filter((name) => usable.has(name) && holdsQuantities(output.raw(name)));
  const features = open.filter((name) => name !== label && !output.marks.labels.has(name));
  if (features.length > 0) return features;
  const cause = open.length > 0 ? ` These hold the target of their own row: ${listNames(open)}.` : "";
  throw new NopeekError("MISSING_COLUMN", `the pipeline has no feature for a model.${cause}`);
}

/** The labelled rows after the warm-up, or all labelled rows if the series end before that. */
function trainingRows(labels: Float64Array, isWarm: Uint8Array): Int32Array {
  const labelled = indices(labels.length).filter((row) => Number.isFinite(labels[row]));
  const warm = labelled.filter((row) => isWarm[row] === 1);
  return warm.length > 0 ? warm : labelled;
}
