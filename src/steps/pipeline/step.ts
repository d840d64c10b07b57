import * as v from "valibot";
import type { Call } from "../../engine/call.js";
import { Carried } from "../../engine/carried.js";
import { NO_INPUT, savedInput } from "../../engine/input-columns.js";
import type { KeyFilter } from "../../engine/partition.js";
import type { RowPlan } from "../../engine/row-plan.js";
import type { Batch, Declaration, FitBatch, NestedStep, Outputs, Scope } from "../../engine/step.js";
import { hasCode, NopeekError, renumberRow } from "../../errors.js";
import type { Table } from "../../frame/table.js";
import type { Journal } from "../../state/journal.js";
import { listOf, readSaved } from "../../state/validate.js";
import { BaseStep } from "../base-step.js";
import { invertInTurn } from "./inverse.js";
import type { Selection } from "./selection.js";

/** Runs steps one after another, and hands on the outputs that `select` and `drop` let through. */
export class PipelineStep extends BaseStep {
  readonly carried: Carried;
  override readonly isInfallible = true;
  readonly handsOn: readonly string[];
  private readonly hidden: readonly string[];

  private constructor(
    private readonly selection: Selection,
    private readonly scope: Scope,
  ) {
    super();
    this.carried = new Carried(scope.partition);
    const written = scope.nestedOutputs();
    this.handsOn = selection.among(written);
    const isHandedOn = new Set(this.handsOn);
    this.hidden = written.filter((name) => !isHandedOn.has(name));
  }

  static fit(
    selection: Selection,
    { table, call, mayBeUsed }: FitBatch,
    scope: Scope,
  ): { step: PipelineStep; table: Table } {
    const { steps, reserved } = scope;
    const result = runInTurn(steps, table, (nested, soFar, position) =>
      nested.fit(
        soFar,
        call,
        (name) =>
          (selection.mayKeep(name) && mayBeUsed(name)) ||
          reserved.has(name) ||
          steps.some((later, at) => at > position && later.mayRead(name)),
      ),
    );
    const step = new PipelineStep(selection.bind(result.names), scope);
    return { step, table: result.without(step.hidden) };
  }

  static load(selection: Selection, saved: unknown, scope: Scope): PipelineStep {
    const savedPipeline = v.strictObject({
      input: v.optional(savedInput),
      selected: selection.hasSelect ? v.array(v.string()) : v.optional(v.never()),
      steps: listOf(v.unknown(), scope.steps.length),
    });
    const { selected, steps } = readSaved(savedPipeline, saved, "state");
    for (const [position, nested] of scope.steps.entries()) nested.load(steps[position]);
    return new PipelineStep(selection.withSelected(selected), scope);
  }

  declare(): Declaration {
    return { reads: [], writes: [], drops: [], handsOn: this.handsOn };
  }

  run({ table, call }: Batch): Table {
    return runInTurn(this.scope.steps, table, (nested, soFar) => nested.run(soFar, call)).without(
      this.hidden,
    );
  }

  override flush(earlier: Batch | undefined, call: Call): Table | undefined {
    let soFar = earlier?.table;
    for (const nested of this.scope.steps) soFar = nested.flush(soFar, call);
    return soFar?.without(this.hidden);
  }

  override planRow(plan: RowPlan): void {
    for (const nested of this.scope.steps) nested.planRow(plan);
    for (const name of this.hidden) plan.outputs.delete(name);
  }

  override invert(table: Table, journal: Journal): Outputs | undefined {
    return invertInTurn(this.scope, this.handsOn, table, journal);
  }

  override returned(available: readonly string[]): readonly string[] {
    return this.selection.choose(available, this.scope.reserved);
  }

  save(keys: KeyFilter): object {
    return {
      input: NO_INPUT,
      selected: this.selection.selected,
      steps: this.scope.steps.map((nested) => nested.save(keys)),
    };
  }
}

function runInTurn(
  steps: readonly NestedStep[],
  table: Table,
  run: (step: NestedStep, soFar: Table, position: number) => Table,
): Table {
  let soFar = table.asOrigin();
  try {
    for (const [position, step] of steps.entries()) soFar = run(step, soFar, position);
  } catch (error) {
    // After the rows have changed, the caller still needs the row of the input.
    throw renumberRow(explained(error, steps), (row) => soFar.originOf(row));
  }
  return soFar.after(table);
}

/** A missing column may have been there, until a step dropped it. */
function explained(error: unknown, steps: readonly NestedStep[]): unknown {
  if (!hasCode(error, "MISSING_COLUMN")) return error;
  const { code, step, column, row, cause } = error;
  const wasDropped = steps.some(({ dropped }) => dropped.some((name) => name === column));
  return wasDropped
    ? new NopeekError(code, "an earlier step has dropped it.", { step, column, row, cause })
    : error;
}
