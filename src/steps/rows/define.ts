import {
  type FeatureClass,
  featureClass,
  type Identity,
  type NoOptions,
} from "../../engine/feature-class.js";
import type { Row } from "../../frame/frame.js";
import type { OptionSchemas } from "../../options/declare.js";
import type { GivenOptions, ParsedOptions } from "../../options/parse.js";
import type { SHARED_OPTIONS } from "../../options/settings.js";
import type { State } from "../../state/carried.js";
import type { RowBehaviour, RowDefinition } from "./definition.js";
import { rowBlueprint } from "./step.js";

/** Makes the class of a step that works on whole tables. Where it has `rows`, `update` may return null. */
export function defineRowStep<
  Own extends OptionSchemas,
  Bound,
  Rows extends "filters" | "inserts" | "replaces" | undefined = undefined,
  Prepared = unknown,
  PerGroup extends State = NoOptions,
  Shared extends State = NoOptions,
  OnlyNumbers extends boolean = false,
>(
  definition: Identity<Own> & {
    readonly rows?: Rows;
    readonly writesOnlyNumbers?: OnlyNumbers;
  } & RowBehaviour<ParsedOptions<Own>, Bound, Prepared, PerGroup, Shared>,
): FeatureClass<
  GivenOptions<Own & typeof SHARED_OPTIONS>,
  unknown,
  Rows extends string ? Row | null : OnlyNumbers extends true ? Record<string, number> : Row
> {
  // The engine forgets a definition's types, and passes back only what its own schemas and functions produced.
  const step = definition as RowDefinition;
  return featureClass(definition, {}, step.check, (options, given) =>
    rowBlueprint(step, Object.freeze({ ...options, ...step.complete?.(options, given) })),
  );
}
