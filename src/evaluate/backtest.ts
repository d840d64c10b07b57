// The forecasts of one fold after another.

import { NopeekError } from "../errors.js";
import type { Table } from "../frame/table.js";
import { finiteOrNaN } from "../math/arrays.js";
import { pickNumbers } from "../math/pick.js";
import { mean } from "../math/statistics.js";
import { labelTiming } from "../steps/learning/label-delay.js";
import { type Fold, type Labelled, lastKnownLabels, type Span } from "./folds.js";
import type { Forecaster } from "./models.js";
import type { Columns, Stages } from "./stages.js";
import type { Timeline } from "./timeline.js";

export interface FoldForecasts {
  /** The rows of the caller's data that the model learned from, and that it forecast, in time order. */
  readonly trainRows: Int32Array;
  readonly testRows: Int32Array;
  readonly actual: Float64Array;
  readonly lastLabel: Float64Array;
  readonly meanLabel: Float64Array;
  /** Before the first step, then after each. */
  readonly stages: readonly { readonly columns: number; readonly forecasts: Float64Array }[];
}

export class Backtest {
  readonly rows: Labelled;
  private readonly order: Int32Array;
  private readonly lastLabels: Float64Array;

  constructor(
    private readonly data: Table,
    private readonly target: string,
    { order, times, groups: groupOfRow }: Timeline,
    gap: Span,
  ) {
    const groups = order.map((row) => groupOfRow[row]);
    const timing = labelTiming(
      { length: order.length, times: pickNumbers(times, order), groups },
      gap || undefined,
    );
    this.order = order;
    this.rows = { ...timing, groups, labels: pickNumbers(data.numbers(target), order).map(finiteOrNaN) };
    this.lastLabels = lastKnownLabels(this.rows);
  }

  run(
    { trainStart, trainEnd, testStart, testEnd }: Fold,
    stages: Stages,
    forecast: Forecaster,
  ): FoldForecasts {
    const { clock, knownAt } = this.rows;
    const sources = this.order.subarray(trainStart, testEnd);
    const trainLength = trainEnd - trainStart;
    const labels = this.rows.labels.subarray(trainStart, testEnd);
    // In a series that skips times, a label's horizon can reach across the gap.
    const known = labels
      .slice(0, trainLength)
      .map((label, at) => (knownAt[trainStart + at] <= clock[testStart] ? label : Number.NaN));
    const features = stages.compute({
      train: this.data
        .take(sources.subarray(0, trainLength))
        .asOrigin()
        .extend(new Map([[this.target, known]])),
      later: this.data.take(sources.subarray(trainLength)).asOrigin(),
      sources,
    });

    const train = pastWarmUp(
      features.returned,
      this.rows.groups.subarray(trainStart),
      features.warmUp,
    ).filter((at) => at < trainLength && !Number.isNaN(known[at]));
    if (train.length === 0) {
      const reason = `a fold has no labelled training row past the warm-up of ${features.warmUp} rows. Lower "folds" or "testSize", or raise "trainSize".`;
      throw new NopeekError("CANNOT_LEARN", reason);
    }
    const test = features.returned.filter((at) => at >= testStart - trainStart && !Number.isNaN(labels[at]));
    const trainLabels = pickNumbers(labels, train);
    const level = mean(trainLabels);
    const meanLabel = new Float64Array(test.length).fill(level);
    return {
      trainRows: train.map((at) => sources[at]),
      testRows: test.map((at) => sources[at]),
      actual: pickNumbers(labels, test),
      lastLabel: pickNumbers(this.lastLabels.subarray(trainStart), test).map((last) =>
        Number.isNaN(last) ? level : last,
      ),
      meanLabel,
      stages: features.stages.map((columns) => {
        const [trainColumns, testColumns] = filled(columns, train, test);
        const isIdle = trainColumns.length === 0 || test.length === 0;
        const forecasts = isIdle ? meanLabel : forecast(trainColumns, trainLabels, testColumns);
        return { columns: trainColumns.length, forecasts };
      }),
    };
  }
}

function pastWarmUp(rows: Int32Array, groups: Int32Array, warmUp: number): Int32Array {
  const seen: number[] = [];
  return rows.filter((row) => {
    seen[groups[row]] = (seen[groups[row]] ?? 0) + 1;
    return seen[groups[row]] >= warmUp;
  });
}

/** The training and test rows of each column, with its training mean in the gaps. One without a mean is left out. */
function filled(columns: Columns, train: Int32Array, test: Int32Array): [Float64Array[], Float64Array[]] {
  const parts: [Float64Array[], Float64Array[]] = [[], []];
  for (const column of columns.values()) {
    const picked = [pickNumbers(column, train), pickNumbers(column, test)];
    const level = mean(picked[0].filter(Number.isFinite));
    if (Number.isNaN(level)) continue;
    for (const [part, values] of picked.entries()) {
      for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) values[at] = level;
      parts[part].push(values);
    }
  }
  return parts;
}
