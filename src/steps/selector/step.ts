import * as v from "valibot";
import { Carried } from "../../engine/carried.js";
import { NO_INPUT, savedInput } from "../../engine/input-columns.js";
import type { RowPlan } from "../../engine/row-plan.js";
import {
  type Batch,
  type Blueprint,
  type Declaration,
  type LearnedValues,
  NO_FACTS,
  type Scope,
} from "../../engine/step.js";
import type { Table } from "../../frame/table.js";
import type { SharedOptions, StepOptions } from "../../options/settings.js";
import { readSaved } from "../../state/validate.js";
import { BaseStep } from "../base-step.js";
import { type ColumnRules, chooseColumns, requireSettings, wantedColumns } from "../columns/binding.js";
import type { Sample } from "../learning/sample.js";
import { Training } from "../learning/training.js";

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
  input: v.optional(savedInput),
});

export function selectorBlueprint(definition: SelectorCore, options: StepOptions & SharedOptions): Blueprint {
  const { type, readsTarget } = definition;
  const reader = { definition, options };
  return {
    type,
    options,
    steps: [],
    facts: { ...NO_FACTS, learns: true, readsTarget, isSelector: true, returnsInput: true },
    declare: () => declareChoice({ kept: wantedColumns(reader), dropped: [] }),

    // Learning is always pooled, since all groups must end up with the same columns.
    fit({ table, schedule }, scope) {
      requireSettings(reader, scope.settings);
      const columns = chooseColumns(reader, table, scope);
      const targetKind = readsTarget ? "numbersOrClasses" : "unread";
      const training = new Training(table, schedule, scope.settings, targetKind);
      const sample = training.pooled(columns.map((name) => table.numbers(name)));
      const keeps = definition.choose(sample, { options, columns, targetIsText: training.targetIsText });
      const kept = columns.filter((_, at) => keeps[at]);
      const dropped = columns.filter((_, at) => !keeps[at]);
      return { step: new SelectorStep({ kept, dropped }, scope), table: table.without(dropped) };
    },

    load(saved, scope) {
      const { kept, dropped } = readSaved(savedSelector, saved, "state");
      return new SelectorStep({ kept, dropped }, scope);
    },

    with: (changed) => selectorBlueprint(definition, { ...options, ...changed }),
  };
}

function declareChoice({ kept, dropped }: Choice): Declaration {
  return { reads: kept.map((name) => ({ name, kind: "number" })), writes: [], drops: dropped, handsOn: [] };
}

/** Drops the columns that were chosen at the first fit. Later rows need not have those. */
class SelectorStep extends BaseStep {
  readonly carried: Carried;
  override readonly isInfallible = true;

  constructor(
    private readonly choice: Choice,
    { partition }: Scope,
  ) {
    super();
    this.carried = new Carried(partition);
  }

  declare(): Declaration {
    return declareChoice(this.choice);
  }

  override learned(): LearnedValues[] {
    const { kept, dropped } = this.choice;
    return [{ columns: [...kept, ...dropped], values: { kept: [...kept], dropped: [...dropped] } }];
  }

  run({ table }: Batch): Table {
    for (const name of this.choice.kept) table.numbers(name);
    return table.without(this.choice.dropped);
  }

  /** The row keeps its cells here: the executor leaves the dropped ones out of what it returns. */
  override planRow(plan: RowPlan): void {
    for (const name of this.choice.kept) plan.numberOf(name);
  }

  save(): object {
    return { ...this.choice, input: NO_INPUT };
  }
}
