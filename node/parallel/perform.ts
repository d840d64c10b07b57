// A worker's side of a job.

import { Dataflow } from "../../src/engine/dataflow.js";
import { executorOf } from "../../src/engine/feature.js";
import type { Blueprint } from "../../src/engine/step.js";
import { Table } from "../../src/frame/table.js";
import { Journal } from "../../src/state/journal.js";
import { createFeature, listFeatures } from "../../transformers/catalogue.js";
import { fillSeries } from "../../transformers/extraction/series-set.js";
import { type CalculatorSettings, choiceFor, outputsOf } from "../../transformers/extraction/settings.js";
import { receiveCells } from "./columns.js";
import type { ExtractJob, Job, Results, TransformJob, TransformResult } from "./job.js";
import { notInModule, type UserCode, unpackOptions } from "./user-code.js";

export function perform(job: Job, code: UserCode): Results[Job["kind"]] {
  return job.kind === "extract" ? extract(job, code) : transform(job, code);
}

function extract({ options, hasDates, series }: ExtractJob, code: UserCode): Float64Array {
  // The coordinator has checked them.
  const { calculators, custom } = unpackOptions(options, code) as CalculatorSettings;
  const outputs = outputsOf(choiceFor(calculators, series.column), custom, hasDates);
  const count = series.segments.length;
  const values = new Float64Array(outputs.length * count);
  const features = outputs.map((_, position) => values.subarray(position * count, (position + 1) * count));
  fillSeries(series, outputs, features);
  return values;
}

function transform(job: TransformJob, code: UserCode): TransformResult {
  const dataflow = Dataflow.load(blueprintOf(job, code), job.state);
  const inputs = new Map([...job.columns].map(([name, sent]) => [name, receiveCells(sent)]));
  const result = dataflow.run(new Table(job.length, inputs), new Journal());
  const columns = new Map(result.names.map((name) => [name, result.made(name) ?? null]));
  return { columns, groups: dataflow.keyedState.save() };
}

function blueprintOf({ type, options, classes }: TransformJob, code: UserCode): Blueprint {
  const known = new Set([...listFeatures(), ...code.features].map((entry) => entry.type));
  const missing = classes.find((name) => !known.has(name));
  if (missing !== undefined) throw notInModule(`your feature "${missing}"`);
  return executorOf(createFeature({ type, options: Object(unpackOptions(options, code)) }, code)).blueprint;
}
