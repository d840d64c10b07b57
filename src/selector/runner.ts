import { locate } from "../errors.js";
import { cellOf } from "../feature/cell-of.js";
import type { Groups, Schedule } from "../feature/groups.js";
import type { PassThrough } from "../feature/pass-through.js";
import { RowPath } from "../feature/row-path.js";
import type { RowPlan, RowStep } from "../feature/row-plan.js";
import type { Outline, Outputs, RawRow, Runner, Scope } from "../feature/runner.js";
import type { Place } from "../feature/scope.js";
import { toNumber } from "../frame/cells.js";
import type { Row } from "../frame/frame.js";
import type { Table } from "../frame/table.js";
import type { Journal } from "../state/journal.js";
import { unitInputs } from "../step/binding.js";
import { outlineStep } from "../step/outline.js";
import type { Choice, SelectorBlueprint } from "./blueprint.js";

/** Drops the columns that were chosen at the first fit. Later rows need not have those. */
export class SelectorRunner implements Runner {
  readonly groups: Groups;
  readonly allGroups: readonly Groups[];
  readonly isInfallible = true;
  private readonly isDropped: ReadonlySet<string>;
  private rowPath: RowPath | undefined = undefined;

  constructor(
    private readonly blueprint: SelectorBlueprint,
    private readonly scope: Scope,
    private readonly place: Place,
    private readonly choice: Choice,
    private readonly input: PassThrough,
  ) {
    this.isDropped = new Set(choice.dropped);
    this.groups = place.groups;
    this.allGroups = [place.groups];
  }

  run(table: Table, journal: Journal, outerSchedule?: Schedule): Table {
    try {
      this.place.schedule(table, journal, outerSchedule);
      for (const name of this.choice.kept) table.numbers(name);
      return this.input.named(table).without(this.choice.dropped);
    } catch (error) {
      throw locate(error, { step: this.scope.label });
    }
  }

  /** The row keeps its cells here: whoever presents it leaves out what the outline lists as dropped. */
  planRow(plan: RowPlan): readonly RowStep[] {
    const unchecked = this.choice.kept.filter((name) => !plan.written.has(name));
    const check = (): void => {
      try {
        for (const name of unchecked) toNumber(cellOf(plan.row.cells, name), name);
      } catch (error) {
        throw locate(error, { step: this.scope.label });
      }
    };
    return [{ run: check }, ...this.place.rowSteps(plan, [])];
  }

  present(table: Table): Outputs {
    return this.input.present(table, table.names);
  }

  presentRow(row: RawRow, journal: Journal | undefined): Row {
    this.rowPath ??= new RowPath(this, this.input, (given) =>
      given.filter((name) => !this.isDropped.has(name)),
    );
    return this.rowPath.run(row, journal);
  }

  latest(): [string, number][] {
    return [];
  }

  /** On its own, a selector's outputs are the columns that it keeps. In a pipeline it writes none. */
  outline(): Outline {
    const { blueprint, scope } = this;
    const { kept, dropped } = this.choice;
    const unit = { inputs: unitInputs(blueprint, kept), outputNames: scope.outerGroups ? [] : kept };
    return {
      ...outlineStep(blueprint, scope.settings, [unit], 1, () => 1),
      dropped,
      learned: () => [{ columns: [...kept, ...dropped], values: { kept: [...kept], dropped: [...dropped] } }],
    };
  }

  save(): unknown {
    return { ...this.choice, input: this.input.save(), groups: this.place.save() };
  }
}
