// What a model would be given after each step of a pipeline, in one fold.

import { Dataflow } from "../engine/dataflow.js";
import { type AnyFeature, executorOf } from "../engine/feature.js";
import { type Outline, totalWarmUp } from "../engine/outline.js";
import { reservedColumns } from "../engine/placement.js";
import { NopeekError } from "../errors.js";
import { isNumeric, type RawColumn } from "../frame/cells.js";
import type { Table } from "../frame/table.js";
import { indices } from "../math/random.js";
import { Journal } from "../state/journal.js";
import { PipelineBlueprint } from "../steps/pipeline/blueprint.js";
import { Selection } from "../steps/pipeline/selection.js";
import { withDataRows } from "./rows.js";
import { type Roles, roleNames } from "./timeline.js";

/** Columns of numbers with a place for each of a fold's rows. */
export type Columns = ReadonlyMap<string, Float64Array>;

export interface FoldFeatures {
  /** The columns before the first step, then after each. */
  readonly stages: Columns[];
  /** The places of the rows that the whole pipeline returns, rising. */
  readonly returned: Int32Array;
  readonly warmUp: number;
}

/** A fold's rows: those to fit, and those after them. `sources` are their rows in the caller's data. */
export interface FoldRows {
  readonly train: Table;
  readonly later: Table;
  readonly sources: Int32Array;
}

/** The feature as a pipeline that knows its time, groups and target. */
export function asPipeline(feature: AnyFeature, stated: Partial<Roles>): PipelineBlueprint {
  const { blueprint } = executorOf(feature);
  const isPipeline = blueprint instanceof PipelineBlueprint;
  const own = isPipeline ? blueprint.options : { allowEqualTimes: blueprint.options.allowEqualTimes };
  const roles = Object.fromEntries(Object.entries(stated).filter(([, value]) => value !== undefined));
  return new PipelineBlueprint({ ...own, ...roles }, isPipeline ? blueprint.steps : [blueprint]);
}

export class Stages {
  readonly names: readonly string[];
  private readonly selection: Selection;
  private readonly reserved: ReadonlySet<string>;

  constructor(
    private readonly pipeline: PipelineBlueprint,
    roles: Roles,
  ) {
    if (pipeline.facts.rows === "replaces") {
      const reason = `the pipeline merges rows, and its own have no labels. Make the bars first, or use "keepRows".`;
      throw new NopeekError("INVALID_CALL", reason);
    }
    const steps = pipeline.steps.map(({ type, options }) => options.name ?? type);
    // The steps of a pipeline that holds rows give nothing usable before its end.
    this.names = [
      "inputs",
      ...(pipeline.options.keepRows ? [pipeline.options.name ?? pipeline.type] : steps),
    ];
    // With `keepRows`, the choice is among the columns of the bars, and has been made already.
    this.selection = new Selection(pipeline.options.keepRows ? {} : pipeline.options);
    this.reserved = new Set([...reservedColumns(pipeline), ...roleNames(roles)]);
  }

  /** Most steps only add columns, so the stage before one is the stage after it less those, with no further fit. */
  compute(rows: FoldRows): FoldFeatures {
    const { columns, outline, returned } = this.run(this.pipeline, rows);
    const stages = [columns];
    for (let kept = this.names.length - 2; kept > 0; kept--) {
      const { outputs, dropped } = outline.steps[kept];
      const written = new Set(outputs.map(({ name }) => name));
      stages.unshift(
        dropped.length > 0
          ? this.run(this.firstSteps(kept), rows).columns
          : new Map([...stages[0]].filter(([name]) => !written.has(name))),
      );
    }
    stages.unshift(this.columnsOf(rows, rows.train, rows.later));
    return { stages, returned, warmUp: totalWarmUp(outline) };
  }

  private firstSteps(count: number): PipelineBlueprint {
    const { options, steps } = this.pipeline;
    return new PipelineBlueprint({ ...options, select: undefined, drop: undefined }, steps.slice(0, count));
  }

  private run(
    pipeline: PipelineBlueprint,
    rows: FoldRows,
  ): { columns: Columns; outline: Outline; returned: Int32Array } {
    const { train, later, sources } = rows;
    const { dataflow, result: fitted } = withDataRows(sources, () => Dataflow.fit(pipeline, train));
    const carried = withDataRows(sources.subarray(train.length), () => dataflow.run(later, new Journal()));
    return {
      columns: this.columnsOf(rows, fitted, carried),
      outline: dataflow.outline,
      returned: placesOf(rows, fitted, carried).sort(),
    };
  }

  /** At every stage, only what `select` and `drop` let through: the rest may be hidden for a reason. */
  private columnsOf(rows: FoldRows, fitted: Table, carried: Table): Columns {
    const places = placesOf(rows, fitted, carried);
    const isFeature = (name: string): boolean =>
      !this.reserved.has(name) && this.selection.mayKeep(name) && holdsQuantities(fitted.raw(name));
    const spread = (name: string): Float64Array => {
      const column = new Float64Array(rows.sources.length).fill(Number.NaN);
      let at = 0;
      for (const part of [fitted, carried]) {
        const sources = places.slice(at, at + part.length).map((place) => rows.sources[place]);
        for (const value of withDataRows(sources, () => part.numbers(name))) column[places[at++]] = value;
      }
      return column;
    };
    return new Map(fitted.names.filter(isFeature).map((name) => [name, spread(name)]));
  }
}

/** An empty column passes for numbers, but may turn to text later. */
function holdsQuantities(cells: RawColumn): boolean {
  return isNumeric(cells) && Array.prototype.some.call(cells, Number.isFinite);
}

function placesOf({ train }: FoldRows, fitted: Table, carried: Table): Int32Array {
  return indices(fitted.length + carried.length).map((at) =>
    at < fitted.length ? fitted.originOf(at) : train.length + carried.originOf(at - fitted.length),
  );
}
