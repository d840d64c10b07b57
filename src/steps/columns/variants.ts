import { firstRepeat } from "../../records.js";
import type { ColumnSpec } from "./definition.js";
import { stepName } from "./naming.js";

/**
 * One step for each value of a list of periods, or else the step itself. Each has the name that it would have by
 * itself. Where those are the same, as when `name` is set, the value is added.
 */
export function variantsOf<Step extends Pick<ColumnSpec, "definition" | "options">>(step: Step): Step[] {
  const { listOption } = step.definition;
  const values = listOption === undefined ? undefined : step.options[listOption];
  if (listOption === undefined || !Array.isArray(values)) return [step];
  const variants = values.map((value) => ({ ...step, options: { ...step.options, [listOption]: value } }));
  if (step.options.name === undefined && firstRepeat(variants.map(stepName)) === undefined) return variants;
  return variants.map((variant, position) => ({
    ...variant,
    options: { ...variant.options, name: `${stepName(variant)}_${values[position]}` },
  }));
}
