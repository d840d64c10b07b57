// Recursive forecasting: each step's forecasts go back into the pipeline as if they had been observed.
import { type AnyFeature, executorOf } from "../../engine/feature.js";
import { NopeekError } from "../../errors.js";
import type { RawColumn } from "../../frame/cells.js";
import type { Frame } from "../../frame/frame.js";
import { Table } from "../../frame/table.js";
import { finiteOrNaN } from "../../math/arrays.js";
import { indices } from "../../math/random.js";
import { showInstant } from "../../time/instant.js";
import type { Predictor } from "../user-model.js";
import type { Work } from "../work.js";
import type { Ahead } from "./ahead.js";
import { describeSeries, type Layout } from "./history.js";

/** A pipeline that has seen the history, and a model of its features. */
export interface Forecaster {
  readonly pipeline: AnyFeature;
  /** What the model predicts: the target, or an output that leads back to it. */
  readonly label: string;
  readonly features: readonly string[];
  /** The columns of the pipeline's input. */
  readonly columns: readonly string[];
  readonly predict: Predictor;
  /** No forecast is lower. */
  readonly floor: number;
}

/**
 * A forecast for each row ahead. A copy of the pipeline takes them in, so the forecaster stays as it is. `fallback`
 * stands in where the label does not lead back to a value, as when a difference has no value to start from.
 */
export function* roll(
  { pipeline, label, features, columns, predict, floor }: Forecaster,
  ahead: Ahead,
  layout: Layout,
  fallback?: Float64Array,
): Work<Float64Array> {
  const executor = executorOf(pipeline.clone());
  executor.printer.isMuted = true;
  const { length: count } = ahead.keys;
  const { time, groupBy, target } = layout;
  const unknown = new Float64Array(count).fill(Number.NaN);
  const forecasts = new Float64Array(ahead.table.length);
  for (let first = 0; first < forecasts.length; first += count) {
    const known = ahead.table.take(indices(count).map((at) => first + at));
    const rowsWith = (names: readonly string[], name: string, values: Float64Array): Table => {
      const cells = names.map((each): [string, RawColumn] => [
        each,
        known.has(each) ? known.raw(each) : unknown,
      ]);
      return new Table(count, new Map(cells).set(name, values));
    };
    const next = requireSameRows(executor.transform(rowsWith(columns, target, unknown), true), count);
    const [predicted] = yield* predict(features.map((name) => next.numbers(name).map(finiteOrNaN)));
    const values =
      label === target
        ? predicted
        : executor.invert(rowsWith([time, ...groupBy], label, predicted)).numbers(target);
    for (let at = 0; at < count; at++) {
      const value = Number.isFinite(values[at]) ? values[at] : fallback?.[first + at];
      if (value === undefined) throw noWayBack(ahead, first + at, label);
      forecasts[first + at] = Math.max(floor, value);
    }
    if (first + count < forecasts.length)
      executor.transform(rowsWith(columns, target, forecasts.slice(first, first + count)), false);
  }
  return forecasts;
}

function requireSameRows(frame: Frame, count: number): Frame {
  if (frame.length === count) return frame;
  const reason = `the pipeline returned ${frame.length} rows for the next ${count}. Its steps must neither merge nor drop rows, and may fill gaps only at the spacing of the series.`;
  throw new NopeekError("INVALID_CALL", reason);
}

function noWayBack({ keys, times }: Ahead, row: number, label: string): NopeekError {
  const reason = `the prediction for ${describeSeries(keys[row % keys.length])} at ${showInstant(times[row])} cannot be turned back into the target. The series may be too short for a difference, or have a gap there.`;
  return new NopeekError("INVALID_DATA", reason, { column: label });
}
