import {
  type FeatureClass,
  featureClass,
  type Identity,
  type NoOptions,
} from "../../engine/feature-class.js";
import type { OptionSchemas } from "../../options/declare.js";
import type { GivenOptions, ParsedOptions } from "../../options/parse.js";
import { COLUMN_OPTIONS, type SHARED_OPTIONS, type StepOptions } from "../../options/settings.js";
import type { Sample } from "../learning/sample.js";
import { type Choice, type ChoiceContext, type SelectorCore, selectorBlueprint } from "./step.js";

export interface SelectorDefinition<Own extends OptionSchemas, ReadsTarget extends boolean>
  extends Identity<Own> {
  readonly readsTarget?: ReadsTarget;
  check?(options: ParsedOptions<Own>): string | undefined;
  /** Whether to keep each of the columns, which are the sample's inputs. */
  choose(sample: Sample, context: ChoiceContext<ParsedOptions<Own>>): readonly boolean[];
}

type SelectorOptions<Own> = Own & typeof COLUMN_OPTIONS & typeof SHARED_OPTIONS;

/** Makes the class of a step that learns at the first fit which columns to drop, and passes all others on. */
export function defineSelector<Own extends OptionSchemas = NoOptions, ReadsTarget extends boolean = false>(
  definition: SelectorDefinition<Own, ReadsTarget>,
): FeatureClass<GivenOptions<SelectorOptions<Own>>, Choice> {
  // The engine forgets the options' types, and passes back only what their own schemas produced.
  const core = {
    ...definition,
    reads: "together",
    readsTarget: definition.readsTarget ?? false,
  } as SelectorCore;
  const check = (options: StepOptions): string | undefined =>
    options.learnPerGroup
      ? '"learnPerGroup" does not apply: all groups keep the same columns.'
      : core.check?.(options);
  return featureClass({ stage: "select", ...definition }, COLUMN_OPTIONS, check, (options) =>
    selectorBlueprint(core, options),
  );
}
