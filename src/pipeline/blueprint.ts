import * as v from "valibot";
import { locate } from "../errors.js";
import { PIPELINE_TYPE } from "../feature/catalogue.js";
import { Feature, machineOf } from "../feature/feature.js";
import type { Schedule } from "../feature/groups.js";
import type { Blueprint, Fit, Outline, Runner, Scope, WarmUpOf } from "../feature/runner.js";
import { stepScope } from "../feature/scope.js";
import type { Table } from "../frame/table.js";
import { custom } from "../options/declare.js";
import { flag } from "../options/option.js";
import { type ParsedOptions, parseOptions } from "../options/parse.js";
import { names, SHARED_OPTIONS, type SharedOptions } from "../options/settings.js";
import { HeldRowsRunner, outlineHeld } from "./held-rows.js";
import { outlinePipeline } from "./outline.js";
import { PipelineRunner } from "./runner.js";
import { Selection } from "./selection.js";

const NAMES = "a name or a list of names";

export const PIPELINE_OPTIONS = {
  steps: custom(
    "The features, in order. Each can read the input's columns and those of the steps before it.",
    "a list of one or more features or { type, options }",
    v.pipe(v.array(v.custom<Feature>((step) => step instanceof Feature)), v.nonEmpty()),
  ),
  select: custom("The only columns to return, as names and `*` patterns.", NAMES, names, { optional: true }),
  drop: custom("Columns to leave out of what is returned.", NAMES, names, { optional: true }),
  keepRows: flag(
    "For steps that merge or drop rows: returns the input's rows, each with the latest values that the steps had produced, as `<column>__<name>`.",
    { optional: true },
  ),
  ...SHARED_OPTIONS,
};

type OwnOptions = Omit<ParsedOptions<typeof PIPELINE_OPTIONS>, "steps">;

export class PipelineBlueprint implements Blueprint {
  readonly type = PIPELINE_TYPE;
  readonly options: OwnOptions & { readonly steps: readonly Pick<Blueprint, "type" | "options">[] };
  readonly admitsTies: boolean;
  readonly learns: boolean;
  readonly readsTarget: boolean;
  readonly stateGrows: boolean;
  readonly worksOnTables: boolean;
  readonly changesRows: boolean;
  readonly isCrossSectional: boolean;
  /** With `keepRows`: the same pipeline without it. */
  private readonly inner: PipelineBlueprint | undefined;

  constructor(
    options: OwnOptions,
    readonly steps: readonly Blueprint[],
  ) {
    const specs = steps.map(({ type, options }) => Object.freeze({ type, options }));
    this.options = Object.freeze({ ...options, steps: Object.freeze(specs) });
    this.admitsTies = steps.every((step) => step.admitsTies);
    this.inner = options.keepRows ? new PipelineBlueprint({ ...options, keepRows: false }, steps) : undefined;
    this.worksOnTables = this.inner !== undefined || steps.some((step) => step.worksOnTables);
    this.changesRows = !this.inner && steps.some((step) => step.changesRows);
    this.isCrossSectional = steps.some((step) => step.isCrossSectional);
    this.learns = steps.some((step) => step.learns);
    this.readsTarget = steps.some((step) => step.readsTarget);
    this.stateGrows = steps.some((step) => step.stateGrows);
  }

  /** Only the steps' types and options are taken, so a feature can serve in any number of pipelines. */
  static parse(given: unknown): PipelineBlueprint {
    const { steps, ...options } = parseOptions(PIPELINE_OPTIONS, given, PIPELINE_TYPE);
    return new PipelineBlueprint(
      options,
      steps.map((step) => machineOf(step).blueprint),
    );
  }

  fit(table: Table, scope: Scope, schedule?: Schedule): Fit {
    try {
      if (this.inner) return HeldRowsRunner.fit(this, this.inner, table, scope, schedule);
      const runner = new PipelineRunner(this, scope);
      return { runner, table: runner.fit(table, schedule) };
    } catch (error) {
      throw locate(error, { step: scope.label });
    }
  }

  load(saved: unknown, scope: Scope): Runner {
    if (this.inner) return HeldRowsRunner.load(this, this.inner, saved, scope);
    const runner = new PipelineRunner(this, scope);
    runner.load(saved);
    return runner;
  }

  outline(scope: Scope, warmUpOf: WarmUpOf): Outline {
    if (this.inner) return outlineHeld(this, this.inner.outline(scope, warmUpOf));
    const outliners = this.steps.map(
      (step, position) => (earlier: WarmUpOf) =>
        step.outline(stepScope(scope, undefined, step, position), earlier),
    );
    const selection = new Selection(this.options);
    return outlinePipeline(
      this,
      scope.settings,
      outliners,
      warmUpOf,
      (name) => selection.mayKeep(name),
      false,
    );
  }

  with(options: SharedOptions): Blueprint {
    return new PipelineBlueprint({ ...this.options, ...options }, this.steps);
  }
}
