import * as v from "valibot";
import { locate } from "../errors.js";
import type { Schedule } from "../feature/groups.js";
import type { Blueprint, Fit, Outline, Runner, Scope, WarmUpOf } from "../feature/runner.js";
import type { Table } from "../frame/table.js";
import type { SharedOptions } from "../options/settings.js";
import { damagedState, readSaved } from "../state/validate.js";
import { chooseColumns, requireSettings, type Step } from "./binding.js";
import type { StepDefinition, StepOptions } from "./definition.js";
import { expectedUnits, outlineStep } from "./outline.js";
import { StepRunner } from "./runner.js";

const savedStep = v.strictObject({
  columns: v.array(v.string()),
  units: v.unknown(),
  groups: v.optional(v.unknown()),
  carried: v.unknown(),
});

/** The blueprint of a feature made by `defineFeature`. */
export class StepBlueprint implements Blueprint, Step {
  readonly type: string;
  readonly steps: readonly Blueprint[] = [];
  readonly defaultTime: string | undefined;
  readonly admitsTies: boolean;
  readonly learns: boolean;
  readonly readsTarget: boolean;
  readonly stateGrows: boolean;

  constructor(
    readonly definition: StepDefinition,
    readonly options: StepOptions & SharedOptions,
  ) {
    this.type = definition.type;
    this.defaultTime = definition.defaultTime;
    this.admitsTies = definition.admitsTies ?? false;
    this.learns =
      definition.learns?.(options) ?? (definition.learn !== undefined || definition.reads === "categories");
    this.readsTarget = definition.readsTarget;
    this.stateGrows = definition.stateGrows?.(options) ?? false;
  }

  fit(table: Table, scope: Scope, schedule?: Schedule): Fit {
    try {
      requireSettings(this, scope.settings);
      const runner = new StepRunner(this, scope, chooseColumns(this, table, scope));
      return { runner, table: runner.fit(table, schedule) };
    } catch (error) {
      throw locate(error, { step: scope.label });
    }
  }

  load(saved: unknown, scope: Scope): Runner {
    try {
      requireSettings(this, scope.settings);
      const parts = readSaved(savedStep, saved, "state");
      const { reads, columnCount, lastRoleIsOptional } = this.definition;
      const { min = 1, max = Number.POSITIVE_INFINITY } =
        typeof reads === "string"
          ? (columnCount ?? {})
          : { min: reads.length - (lastRoleIsOptional ? 1 : 0), max: reads.length };
      if (parts.columns.length < min || parts.columns.length > max)
        throw damagedState("columns: too few or too many");
      const runner = new StepRunner(this, scope, parts.columns);
      runner.load(parts);
      return runner;
    } catch (error) {
      throw locate(error, { step: scope.label });
    }
  }

  outline(scope: Scope, warmUpOf: WarmUpOf): Outline {
    return outlineStep(
      this,
      scope.settings,
      expectedUnits(this),
      this.definition.warmUp?.(this.options) ?? 1,
      warmUpOf,
    );
  }

  with(options: SharedOptions): Blueprint {
    return new StepBlueprint(this.definition, { ...this.options, ...options });
  }
}
