import { labelsOf } from "../../engine/arrangement.js";
import { type AnyFeature, executorOf } from "../../engine/feature.js";
import { withSteps } from "../../engine/outline.js";
import { locate, NopeekError } from "../../errors.js";
import type { RawColumn } from "../../frame/cells.js";
import { type Data, type Frame, toTable } from "../../frame/frame.js";
import { missingColumn } from "../../frame/patterns.js";
import { Table } from "../../frame/table.js";
import { toRows } from "../../math/linear.js";
import { list } from "../../options/declare.js";
import { count, flag, text } from "../../options/option.js";
import { invalidOption, parseOptions } from "../../options/parse.js";
import { sameGrouping } from "../../options/settings.js";
import { isRecord } from "../../records.js";
import { DAY } from "../../time/dates.js";
import { showInstant } from "../../time/instant.js";
import { listNames, show } from "../../wording.js";
import { requireFeature } from "../scoring.js";
import { type AsyncModel, badModel, type Predictor, readOutput } from "../user-model.js";
import { runAsync, type Work } from "../work.js";
import { knownColumns, type Origin, rowsAhead, toForecastFrame, withFuture } from "./ahead.js";
import { EVERY_OPTION, readSpacing } from "./every.js";
import type { Layout } from "./history.js";
import { checkNeeds, needsOf } from "./needs.js";
import { roll } from "./roll.js";

const OPTIONS = {
  horizon: count("The number of steps to forecast."),
  every: EVERY_OPTION,
  names: list(text("The model's features, in order.")),
  nonNegative: flag("Raises a negative forecast to 0.", { default: false }),
};

export interface RollForwardOptions {
  /** The trained model. `predict` gets a row of features for each series, and returns a number for each. */
  readonly model: Pick<AsyncModel, "predict">;
  /** The model's features in order, and what fills their gaps: the result of `toTrainingSet` will do. */
  readonly features: { readonly names: readonly string[]; readonly fill?: readonly number[] };
  /** The number of steps to forecast. */
  readonly horizon: number;
  /** The spacing of the rows: a duration such as "1d" or "1mo", "businessDay", or a number for plain counts. */
  readonly every: string | number;
  /** What is known of the rows ahead, by time and group. */
  readonly future?: Data;
  /** Raises a negative forecast to 0. Default false. */
  readonly nonNegative?: boolean;
}

/**
 * Forecasts every series of a fitted pipeline from where it stands, with a model that is already trained on the
 * pipeline's `target`. Nothing is learned, and the pipeline's state stays as it is.
 */
export async function rollForward(pipeline: AnyFeature, options: RollForwardOptions): Promise<Frame> {
  try {
    requireFeature(pipeline);
    if (!isRecord(options)) throw invalidOption(`the options must be an object, but are ${show(options)}.`);
    return await runAsync(rollFromState(pipeline, options));
  } catch (error) {
    throw locate(error, { step: "rollForward" });
  }
}

function* rollFromState(pipeline: AnyFeature, options: RollForwardOptions): Work<Frame> {
  const { model, features: given, future: futureData, ...others } = options;
  if (!Array.isArray(given?.names))
    throw invalidOption(`"features" must have the "names" of the model's columns, as from toTrainingSet.`);
  const parsed = parseOptions(OPTIONS, { ...others, names: [...given.names] }, "rollForward");
  const { horizon, every, names: features, nonNegative } = parsed;
  if (every === undefined) throw invalidOption(`the option "every" is required: the spacing, such as "1d".`);
  const { label, layout, origin } = readState(pipeline, every);
  const leaking = features.filter((name) => pipeline.labelColumns.includes(name));
  if (leaking.length > 0)
    throw invalidOption(`these features hold the target of their own row: ${listNames(leaking)}.`);

  const future = futureData === undefined ? undefined : toTable(futureData);
  const ahead = withFuture(rowsAhead(origin, layout, horizon), future, layout);
  const needs = needsOf(executorOf(pipeline).outline, features, layout);
  const outputs = pipeline.outputNames;
  const stray = features.find(
    (name) => name.includes("__") && !outputs.includes(name) && !ahead.table.has(name),
  );
  if (stray !== undefined) throw missingColumn(stray, outputs);
  checkNeeds(needs, ahead, false);
  const columns = [...new Set([...pipeline.inputs.map(({ name }) => name), ...knownColumns(future, layout)])];
  const floor = nonNegative ? 0 : Number.NEGATIVE_INFINITY;
  const predict = predictorOf(model, given.fill);
  const forecasts = yield* roll({ pipeline, label, features, columns, predict, floor }, ahead, layout);
  return toForecastFrame(ahead, layout, new Map([["forecast", forecasts]]));
}

/** The series that a pipeline has seen, and the time at which each stands. */
function readState(
  pipeline: AnyFeature,
  every: string | number,
): { label: string; layout: Layout; origin: Origin } {
  const { dataflow, outline } = executorOf(pipeline);
  if (!dataflow) throw new NopeekError("NOT_FITTED", "the pipeline is not fitted: call fit() first.");
  const { time, groupBy, clock, target: label } = outline.settings;
  if (time === undefined || label === undefined)
    throw invalidOption(`the pipeline needs "time", and the column that the model predicts as "target".`);
  const isWritten = withSteps(outline).some(({ outputs }) => outputs.some(({ name }) => name === label));
  const target = isWritten
    ? pipeline.inputs.find(({ name }) => pipeline.labelColumns.includes(name))?.name
    : label;
  if (target === undefined)
    throw invalidOption(`the target "${label}" does not lead back to one input column.`);

  const ordered = dataflow.partitions.filter(
    ({ settings }) => settings.time === time && sameGrouping(settings, outline.settings),
  );
  const groups = ordered[0]?.list().filter(({ lastTime }) => Number.isFinite(lastTime)) ?? [];
  if (groups.length === 0) throw new NopeekError("INVALID_CALL", "the pipeline holds no series to continue.");
  const lastTimes = groups.map(({ lastTime }) => lastTime);
  const labels = groups.map(({ key }) => labelsOf(key, outline.settings));
  const isCount = typeof every === "number";
  if (!isCount && clock.timeUnit === undefined && lastTimes.every((last) => last > 0 && last < DAY))
    throw invalidOption(
      `times such as ${lastTimes[0]} look like plain counts. Give "every" as a number, such as 1.`,
    );
  const ends = lastTimes.map((last) => Float64Array.of(last));
  const spacing = readSpacing(every, ends, { time, clock });
  // The state does not keep the form of the times. Whole days become bare dates, and others ISO text.
  const form =
    clock.timeUnit || isCount ? 0 : spacing.unit === "milliseconds" ? showInstant(0) : "1970-01-01";
  const cells = new Map<string, RawColumn>([
    [time, lastTimes.map(() => form)],
    ...groupBy.map((name, at) => [name, labels.map((own) => own[at])] as const),
  ]);
  return {
    label,
    layout: { time, groupBy, target, clock, spacing },
    origin: { keys: groups.map(({ key }) => key), lastTimes, cells: new Table(groups.length, cells) },
  };
}

function predictorOf(model: Pick<AsyncModel, "predict">, fill: readonly number[] | undefined): Predictor {
  if (typeof model?.predict !== "function") throw badModel(`must have predict, but is ${show(model)}.`);
  return function* (columns) {
    const filled = columns.map((column, at) =>
      column.map((value) => (Number.isNaN(value) ? (fill?.[at] ?? value) : value)),
    );
    return readOutput(yield model.predict(toRows(filled)), columns[0].length, undefined);
  };
}
