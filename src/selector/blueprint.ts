import * as v from "valibot";
import { locate } from "../errors.js";
import type { Schedule } from "../feature/groups.js";
import { PassThrough } from "../feature/pass-through.js";
import type { Blueprint, Fit, Outline, Runner, Scope } from "../feature/runner.js";
import { Place } from "../feature/scope.js";
import type { Table } from "../frame/table.js";
import type { SharedOptions } from "../options/settings.js";
import { readSaved } from "../state/validate.js";
import {
  type ColumnRules,
  chooseColumns,
  requireSettings,
  unitInputs,
  wantedColumns,
} from "../step/binding.js";
import type { Sample, StepOptions } from "../step/definition.js";
import { outlineStep } from "../step/outline.js";
import { Training } from "../step/training.js";
import { SelectorRunner } from "./runner.js";

/** What a selector learns. */
export interface Choice {
  readonly kept: readonly string[];
  readonly dropped: readonly string[];
}

export interface ChoiceContext<Options> {
  readonly options: Options;
  readonly columns: readonly string[];
  /** Whether the target holds text or booleans, which the sample has as a number for each class. */
  readonly targetIsText: boolean;
}

export interface SelectorCore extends ColumnRules {
  check?(options: StepOptions): string | undefined;
  choose(sample: Sample, context: ChoiceContext<StepOptions>): readonly boolean[];
}

const savedSelector = v.strictObject({
  kept: v.array(v.string()),
  dropped: v.array(v.string()),
  input: v.unknown(),
  groups: v.optional(v.unknown()),
});

export class SelectorBlueprint implements Blueprint {
  readonly type: string;
  readonly steps: readonly Blueprint[] = [];
  readonly learns = true;
  readonly readsTarget: boolean;
  readonly stateGrows = false;

  constructor(
    readonly definition: SelectorCore,
    readonly options: StepOptions & SharedOptions,
  ) {
    this.type = definition.type;
    this.readsTarget = definition.readsTarget;
  }

  /** Learning is always pooled, since all groups must end up with the same columns. */
  fit(table: Table, scope: Scope, outerSchedule?: Schedule): Fit {
    try {
      requireSettings(this, scope.settings);
      const { definition, options } = this;
      const columns = chooseColumns(this, table, scope);
      const place = new Place(scope);
      const schedule = place.schedule(table, undefined, outerSchedule);
      const training = new Training(
        table,
        schedule,
        scope.settings,
        this.readsTarget ? "numbersOrClasses" : "unread",
        options.labelDelay,
      );
      const keeps = definition.choose(training.pooled(columns.map((name) => table.numbers(name))), {
        options,
        columns,
        targetIsText: training.targetIsText,
      });
      const choice = {
        kept: columns.filter((_, at) => keeps[at]),
        dropped: columns.filter((_, at) => !keeps[at]),
      };
      const input = scope.outerGroups ? new PassThrough() : PassThrough.of(table);
      return {
        runner: new SelectorRunner(this, scope, place, choice, input),
        table: table.without(choice.dropped),
      };
    } catch (error) {
      throw locate(error, { step: scope.label });
    }
  }

  load(saved: unknown, scope: Scope): Runner {
    const { kept, dropped, input, groups } = readSaved(savedSelector, saved, "state");
    const place = new Place(scope);
    place.load(groups);
    return new SelectorRunner(this, scope, place, { kept, dropped }, PassThrough.load(input));
  }

  outline({ settings }: Scope): Outline {
    return outlineStep(
      this,
      settings,
      [{ inputs: unitInputs(this, wantedColumns(this)), outputNames: [] }],
      1,
      () => 1,
    );
  }

  with(options: SharedOptions): Blueprint {
    return new SelectorBlueprint(this.definition, { ...this.options, ...options });
  }
}
