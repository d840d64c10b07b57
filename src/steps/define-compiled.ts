import { type FeatureClass, featureClass, type Identity } from "../engine/feature-class.js";
import { locate } from "../errors.js";
import type { OptionSchemas } from "../options/declare.js";
import { type GivenOptions, invalidOption, type ParsedOptions } from "../options/parse.js";
import { OUTPUT_OPTIONS, type SHARED_OPTIONS, type StepOptions } from "../options/settings.js";
import type { AnyState, State } from "../state/carried.js";
import { columnBlueprint } from "./columns/blueprint.js";
import type { Behaviour, StepDefinition } from "./columns/definition.js";
import { findUnknownOutput } from "./columns/naming.js";
import type { RowBehaviour, RowDefinition } from "./rows/definition.js";
import { rowBlueprint } from "./rows/step.js";

/** A column step, which reads the columns that `alsoReads` names, or else a row step. `For…` is what each prepares. */
export type Compiled<
  ForColumns,
  Carried extends AnyState,
  ForRows,
  PerGroup extends State,
  Shared extends State,
> = {
  /** What the option `outputs` chooses from. */
  readonly suffixes: readonly string[];
} & (
  | { readonly columns: Behaviour<StepOptions, unknown, ForColumns, Carried> }
  | { readonly rows: RowBehaviour<StepOptions, null, ForRows, PerGroup, Shared> }
);

/** Makes the class of a step whose options are a program. Compiling it, once, determines which kind of step it is. */
export function defineCompiled<
  Own extends OptionSchemas,
  ForColumns,
  Carried extends AnyState,
  ForRows,
  PerGroup extends State,
  Shared extends State,
>(
  definition: Identity<Own> & {
    compile(options: ParsedOptions<Own>): Compiled<ForColumns, Carried, ForRows, PerGroup, Shared>;
  },
): FeatureClass<
  GivenOptions<Own & typeof OUTPUT_OPTIONS & typeof SHARED_OPTIONS>,
  unknown,
  Record<string, number>
> {
  const { type } = definition;
  // The engine forgets a definition's types, and passes back only what its own schemas and functions produced.
  return featureClass(definition, OUTPUT_OPTIONS, undefined, (options) => {
    try {
      const compiled = definition.compile(options as ParsedOptions<Own>);
      const problem = findUnknownOutput({ options }, compiled.suffixes);
      if (problem !== undefined) throw invalidOption(problem);
      if ("rows" in compiled) return rowBlueprint({ ...compiled.rows, type } as RowDefinition, options);
      const step = { ...compiled.columns, type, reads: [], readsTarget: false, listOption: undefined };
      return columnBlueprint(step as StepDefinition, options);
    } catch (error) {
      throw locate(error, { step: type });
    }
  });
}
