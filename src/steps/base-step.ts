import type { Call } from "../engine/call.js";
import type { Carried } from "../engine/carried.js";
import type { Group } from "../engine/groups.js";
import type { KeyFilter } from "../engine/partition.js";
import type { RowPlan } from "../engine/row-plan.js";
import type { Appendable, Batch, Declaration, IsUsed, LearnedValues, Outputs, Step } from "../engine/step.js";
import type { Table } from "../frame/table.js";
import type { Journal } from "../state/journal.js";

/** The answers of a step that learns nothing, holds no rows back, and has no warm-up and no inverse. */
export abstract class BaseStep implements Step {
  abstract readonly carried: Carried;
  readonly isInfallible: boolean = false;
  readonly appendables: readonly Appendable[] = [];

  abstract declare(nested: readonly string[]): Declaration;
  abstract run(batch: Batch): Table;
  abstract save(keys: KeyFilter): object;

  learned(): LearnedValues[] {
    return [];
  }

  flush(earlier: Batch | undefined, _call: Call): Table | undefined {
    return earlier && this.run(earlier);
  }

  narrowTo(_isUsed: IsUsed): readonly string[] {
    return [];
  }

  planRow(_plan: RowPlan): void {}

  invert(_table: Table, _journal: Journal): Outputs | undefined {
    return undefined;
  }

  isReady(_group: Group): boolean {
    return true;
  }

  valuesAt(_group: Group, _time: number): [string, number][] {
    return [];
  }

  returned(available: readonly string[]): readonly string[] {
    return available;
  }

  reset(): void {}
}
