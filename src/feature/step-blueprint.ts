import * as v from "valibot";
import { locate } from "../errors.js";
import type { Table } from "../frame/table.js";
import { damagedState, readSaved } from "../state/validate.js";
import { chooseColumns, type Step } from "./binding.js";
import type { StepDefinition, StepOptions } from "./definition.js";
import type { Schedule } from "./groups.js";
import { invalidOption } from "./parse-options.js";
import type { Blueprint, Outline, Outputs, Runner, Scope, WarmUpOf } from "./runner.js";
import type { Settings, SharedOptions } from "./settings.js";
import { expectedUnits, outlineStep } from "./step-outline.js";
import { StepRunner } from "./step-runner.js";

const savedStep = v.strictObject({
  columns: v.pipe(v.array(v.string()), v.nonEmpty()),
  units: v.unknown(),
  groups: v.optional(v.unknown()),
  carried: v.unknown(),
});

/** The blueprint of a feature made by `defineFeature`. */
export class StepBlueprint implements Blueprint, Step {
  readonly type: string;
  readonly steps: readonly Blueprint[] = [];
  readonly learns: boolean;
  readonly readsTarget: boolean;
  readonly stateGrows: boolean;

  constructor(
    readonly definition: StepDefinition,
    readonly options: StepOptions & SharedOptions,
  ) {
    this.type = definition.type;
    this.learns = definition.learn !== undefined;
    this.readsTarget = definition.readsTarget;
    this.stateGrows = definition.stateGrows?.(options) ?? false;
  }

  fit(table: Table, scope: Scope, schedule?: Schedule): { runner: Runner; outputs: Outputs } {
    try {
      this.requireSettings(scope.settings);
      const runner = new StepRunner(this, scope, chooseColumns(this, table, scope));
      return { runner, outputs: runner.fit(table, schedule) };
    } catch (error) {
      throw locate(error, { step: scope.label });
    }
  }

  load(saved: unknown, scope: Scope): Runner {
    try {
      this.requireSettings(scope.settings);
      const parts = readSaved(savedStep, saved, "state");
      const { reads } = this.definition;
      if (typeof reads !== "string" && parts.columns.length !== reads.length) {
        throw damagedState(`columns: expected ${reads.length}`);
      }
      const runner = new StepRunner(this, scope, parts.columns);
      runner.load(parts);
      return runner;
    } catch (error) {
      throw locate(error, { step: scope.label });
    }
  }

  outline(scope: Scope, warmUpOf: WarmUpOf): Outline {
    return outlineStep(this, scope.settings, expectedUnits(this), warmUpOf);
  }

  with(options: SharedOptions): Blueprint {
    return new StepBlueprint(this.definition, { ...this.options, ...options });
  }

  /** These cannot be checked at construction, because a pipeline may still supply them. */
  private requireSettings({ time, target }: Settings): void {
    if (this.readsTarget && target === undefined) {
      throw invalidOption('the option "target" is required, on this step or on its pipeline.');
    }
    if (time === undefined && this.definition.needsTime?.(this.options)) {
      throw invalidOption('these options need "time" as well, on this step or on its pipeline.');
    }
  }
}
