// What a model would be given after each step of a pipeline, in one fold.

import { Dataflow } from "../engine/dataflow.js";
import { type AnyFeature, executorOf } from "../engine/feature.js";
import { followLabels } from "../engine/label-tracking.js";
import { type Outline, totalWarmUp } from "../engine/outline.js";
import { reservedColumns } from "../engine/placement.js";
import { WarningPrinter } from "../engine/warnings.js";
import { NopeekError } from "../errors.js";
import { isMissing, type RawColumn } from "../frame/cells.js";
import type { LabelMarks } from "../frame/marks.js";
import type { Table } from "../frame/table.js";
import { finiteOrNaN } from "../math/arrays.js";
import { indices } from "../math/random.js";
import type { SharedOptions } from "../options/settings.js";
import { Journal } from "../state/journal.js";
import { PipelineBlueprint } from "../steps/pipeline/blueprint.js";
import { Selection } from "../steps/pipeline/selection.js";
import { withDataRows } from "./rows.js";
import { stageNames } from "./stage-names.js";
import { type Roles, roleNames } from "./timeline.js";
import { holdsQuantities } from "./training-set.js";

/** Columns of numbers with a place for each of a fold's rows. */
export type NamedColumns = ReadonlyMap<string, Float64Array>;

export interface FoldFeatures {
  /** The columns before the first step, then after each. */
  readonly stages: NamedColumns[];
  /** The places of the rows that the whole pipeline returns, rising. */
  readonly returned: Int32Array;
  readonly warmUp: number;
  /** What each stage is called. */
  readonly names: readonly string[];
}

/** A fold's rows: those to fit, and those after them. `sources` are their rows in the caller's data. */
export interface FoldRows {
  readonly train: Table;
  readonly later: Table;
  readonly sources: Int32Array;
}

/** The feature as a pipeline that knows its time, groups and target. */
export function asPipeline(feature: AnyFeature, stated: SharedOptions): PipelineBlueprint {
  const { blueprint } = executorOf(feature);
  const isPipeline = blueprint instanceof PipelineBlueprint;
  const { allowEqualTimes, timeZone, timeUnit, onWarning } = blueprint.options;
  const own = isPipeline ? blueprint.options : { allowEqualTimes, timeZone, timeUnit, onWarning };
  const roles = Object.fromEntries(Object.entries(stated).filter(([, value]) => value !== undefined));
  return new PipelineBlueprint({ ...own, ...roles }, isPipeline ? blueprint.steps : [blueprint]);
}

export class Stages {
  /** The label columns that were kept from the model, other than the target. */
  readonly withheld = new Set<string>();
  private readonly printer = new WarningPrinter();
  private readonly selection: Selection;
  private readonly reserved: ReadonlySet<string>;

  /** `data` are all rows, of which `labels` are marked. */
  constructor(
    private readonly pipeline: PipelineBlueprint,
    private readonly roles: Roles,
    private readonly data: Table,
    private readonly labels: LabelMarks,
  ) {
    if (pipeline.facts.rows === "replaces") {
      const reason = `the pipeline merges rows, and its own have no labels. Make the bars first, or use "keepRows".`;
      throw new NopeekError("INVALID_CALL", reason);
    }
    // With `keepRows`, the choice is among the columns of the bars, and has been made already.
    this.selection = new Selection(pipeline.options.keepRows ? {} : pipeline.options);
    this.reserved = new Set([
      ...reservedColumns(pipeline),
      ...roleNames(roles),
      ...data.marks.times,
      ...data.marks.groupBy,
    ]);
  }

  /** Most steps only add columns, so the stage before one is the stage after it less those, with no further fit. */
  compute(rows: FoldRows): FoldFeatures {
    const { columns, outline, returned } = this.run(this.pipeline, rows);
    const names = stageNames(outline);
    const stages = [columns];
    for (let kept = names.length - 2; kept > 0; kept--) {
      const { outputs, dropped } = outline.steps[kept];
      const written = new Set(outputs.map(({ name }) => name));
      stages.unshift(
        dropped.length > 0
          ? this.run(this.firstSteps(kept), rows).columns
          : new Map([...stages[0]].filter(([name]) => !written.has(name))),
      );
    }
    stages.unshift(this.columnsOf(rows, rows.train, rows.later, this.labels));
    return { stages, names, returned, warmUp: totalWarmUp(outline) };
  }

  /** The data's own columns that a naive forecast may take: all but labels, times, groups and what is dropped. */
  inputs(): string[] {
    const kept = new Selection({ drop: this.pipeline.options.drop });
    return this.data.names.filter(
      (name) => !this.reserved.has(name) && !this.labels.has(name) && kept.mayKeep(name),
    );
  }

  private firstSteps(count: number): PipelineBlueprint {
    const { options, steps } = this.pipeline;
    return new PipelineBlueprint(
      { ...options, select: undefined, drop: undefined, onWarning: "ignore" },
      steps.slice(0, count),
    );
  }

  private run(
    pipeline: PipelineBlueprint,
    rows: FoldRows,
  ): { columns: NamedColumns; outline: Outline; returned: Int32Array } {
    const { train, later, sources } = rows;
    const { dataflow, result: fitted } = withDataRows(sources, () => Dataflow.fit(pipeline, train));
    const carried = withDataRows(sources.subarray(train.length), () => dataflow.run(later, new Journal()));
    this.printer.printNew(dataflow.warnings);
    // On all rows, since tied times may first occur among the test rows.
    const labels = followLabels(dataflow.outline, this.labels, this.data);
    return {
      columns: this.columnsOf(rows, fitted, carried, labels),
      outline: dataflow.outline,
      // An inserted row has the place of the given row that follows it.
      returned: placesOf(rows, fitted, carried)
        .sort()
        .filter((place, at, all) => place !== all[at - 1]),
    };
  }

  /** At every stage, only what `select` and `drop` let through: the rest may be hidden for a reason. */
  private columnsOf(rows: FoldRows, fitted: Table, carried: Table, labels: LabelMarks): NamedColumns {
    const places = placesOf(rows, fitted, carried);
    const sources = places.map((place) => rows.sources[place]);
    const columns = new Map<string, Float64Array>();
    for (const name of fitted.names) {
      if (!this.selection.mayKeep(name) || !hasQuantities(fitted.raw(name))) continue;
      if (labels.has(name) && name !== this.roles.target) this.withheld.add(name);
      if (labels.has(name) || this.reserved.has(name)) continue;
      const column = new Float64Array(rows.sources.length).fill(Number.NaN);
      let at = 0;
      for (const part of [fitted, carried]) {
        const values = withDataRows(sources.subarray(at), () => part.numbers(name));
        for (let row = 0; row < values.length; row++) column[places[at++]] = finiteOrNaN(values[row]);
      }
      columns.set(name, column);
    }
    return columns;
  }
}

/** An empty column passes for numbers, but may turn to text later. */
function hasQuantities(cells: RawColumn): boolean {
  return holdsQuantities(cells) && Array.prototype.some.call(cells, (cell) => !isMissing(cell));
}

function placesOf({ train }: FoldRows, fitted: Table, carried: Table): Int32Array {
  return indices(fitted.length + carried.length).map((at) =>
    at < fitted.length ? fitted.originOf(at) : train.length + carried.originOf(at - fitted.length),
  );
}
