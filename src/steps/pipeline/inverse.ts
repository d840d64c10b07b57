import type { NestedStep, Outputs, Scope } from "../../engine/step.js";
import { hasCode } from "../../errors.js";
import { missingColumn } from "../../frame/patterns.js";
import type { Table } from "../../frame/table.js";
import type { Journal } from "../../state/journal.js";

/**
 * Takes the outputs that the table has back through the steps, last to first, and returns the pipeline's inputs that
 * this reaches. Where several outputs lead to one column, the latest step decides.
 */
export function invertInTurn(
  { steps, reserved }: Scope,
  handsOn: readonly string[],
  table: Table,
  journal: Journal,
): Outputs | undefined {
  const written = new Set(steps.flatMap((step) => step.written));
  if (written.size === 0) return undefined;
  const hasOutputs = table.length === 0 || [...written].some((name) => table.has(name));
  let soFar = hasOutputs ? table : asLastOutput(steps, handsOn, reserved, table);
  const restored: Outputs = new Map();
  let refusal: unknown;
  for (const step of steps.toReversed()) {
    if (table.length > 0 && !step.written.some((name) => soFar.has(name))) continue;
    try {
      const fresh = [...step.invert(soFar, journal)].filter(([name]) => !restored.has(name));
      for (const [name, column] of fresh) restored.set(name, column);
      soFar = soFar.without(fresh.map(([name]) => name)).extend(new Map(fresh));
    } catch (error) {
      // A step without an inverse matters only if no other way leads to an input.
      if (!hasCode(error, "INVALID_CALL")) throw error;
      refusal ??= error;
    }
  }
  const inputs = new Map([...restored].filter(([name]) => !written.has(name)));
  if (inputs.size === 0 && refusal) throw refusal;
  return inputs.size > 0 ? inputs : undefined;
}

/** Where the steps end in one output, it may come as a bare array or under the name of the pipeline's input. */
function asLastOutput(
  steps: readonly NestedStep[],
  handsOn: readonly string[],
  reserved: ReadonlySet<string>,
  table: Table,
): Table {
  const read = new Set(steps.flatMap((step) => step.read));
  const ends = handsOn.length === 1 ? handsOn : handsOn.filter((name) => !read.has(name));
  const given = table.names.filter((name) => name === "value" || read.has(name));
  const candidates = given.length > 1 ? given.filter((name) => !reserved.has(name)) : given;
  if (ends.length !== 1 || candidates.length !== 1)
    throw missingColumn(ends[0] ?? steps.flatMap((step) => step.written)[0], table.names);
  return table.extend(new Map([[ends[0], table.numbers(candidates[0])]]), false);
}
