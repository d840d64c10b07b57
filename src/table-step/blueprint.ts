import * as v from "valibot";
import { locate } from "../errors.js";
import type { Schedule } from "../feature/groups.js";
import { PassThrough } from "../feature/pass-through.js";
import type { Blueprint, Fit, Outline, Runner, Scope, WarmUpOf } from "../feature/runner.js";
import type { Table } from "../frame/table.js";
import { invalidOption } from "../options/parse.js";
import type { SharedOptions } from "../options/settings.js";
import { readSaved } from "../state/validate.js";
import type { StepOptions } from "../step/definition.js";
import { outlineStep } from "../step/outline.js";
import type { TableContext, TableDefinition, Unbound } from "./definition.js";
import { TableRunner } from "./runner.js";

export class TableBlueprint implements Blueprint {
  readonly type: string;
  readonly steps: readonly Blueprint[] = [];
  readonly learns = false;
  readonly readsTarget = false;
  readonly stateGrows = false;
  readonly worksOnTables = true;
  readonly admitsTies: boolean;
  readonly changesRows: boolean;
  readonly isCrossSectional: boolean;

  constructor(
    readonly definition: TableDefinition,
    readonly options: StepOptions & SharedOptions,
  ) {
    this.type = definition.type;
    this.admitsTies = definition.admitsTies ?? false;
    this.changesRows = definition.rows !== undefined;
    this.isCrossSectional = definition.isCrossSectional?.(options) ?? false;
  }

  fit(table: Table, scope: Scope, schedule?: Schedule): Fit {
    try {
      const unbound = this.unboundIn(scope, true);
      const passesInputOn = this.definition.rows === "filters" && !scope.outerGroups;
      const input = passesInputOn ? PassThrough.of(table) : new PassThrough();
      const runner = new TableRunner(
        this,
        { ...unbound, bound: this.definition.bind(table, unbound) },
        input,
      );
      return { runner, table: runner.run(table, undefined, schedule) };
    } catch (error) {
      throw locate(error, { step: scope.label });
    }
  }

  load(saved: unknown, scope: Scope): Runner {
    const savedStep = v.strictObject({
      bound: this.definition.boundSchema,
      input: v.unknown(),
      appended: v.array(v.record(v.string(), v.array(v.unknown()))),
      groups: v.optional(v.unknown()),
      shared: v.unknown(),
      carried: v.unknown(),
    });
    try {
      const parts = readSaved(savedStep, saved, "state");
      const context = { ...this.unboundIn(scope, true), bound: parts.bound };
      const runner = new TableRunner(this, context, PassThrough.load(parts.input));
      runner.load(parts);
      return runner;
    } catch (error) {
      throw locate(error, { step: scope.label });
    }
  }

  outline(scope: Scope, warmUpOf: WarmUpOf): Outline {
    return this.outlineWith({ ...this.unboundIn(scope, false), bound: undefined }, warmUpOf);
  }

  outlineWith(context: TableContext<StepOptions, unknown>, warmUpOf: WarmUpOf): Outline {
    const { definition } = this;
    const replacesTable = definition.rows === "replaces";
    const unit = { inputs: definition.inputs(context), outputNames: definition.outputs(context) };
    // New rows are counted afresh.
    return {
      ...outlineStep(this, context.scope.settings, [unit], 1, replacesTable ? () => 1 : warmUpOf),
      replacesTable,
    };
  }

  with(options: SharedOptions): Blueprint {
    return new TableBlueprint(this.definition, { ...this.options, ...options });
  }

  private unboundIn(scope: Scope, mustRun: boolean): Unbound<StepOptions> {
    const { definition, options } = this;
    if (mustRun && definition.needsTime && scope.settings.time === undefined) {
      throw invalidOption('the option "time" is required, on this step or on its pipeline.');
    }
    return { options, scope, name: options.name ?? definition.name(options) };
  }
}
