import {
  type FeatureClass,
  featureClass,
  type Identity,
  type NoOptions,
} from "../../engine/feature-class.js";
import type { Option, OptionSchemas } from "../../options/declare.js";
import { findListOption } from "../../options/one-or-more.js";
import { text } from "../../options/option.js";
import { type GivenOptions, invalidOption, type ParsedOptions } from "../../options/parse.js";
import {
  COLUMN_OPTIONS,
  OUTPUT_OPTIONS,
  type SHARED_OPTIONS,
  type StepOptions,
  TARGET_OPTIONS,
} from "../../options/settings.js";
import type { AnyState } from "../../state/carried.js";
import { columnBlueprint } from "./blueprint.js";
import type { Behaviour, Reads, StepDefinition } from "./definition.js";
import { checkWantedOutputs } from "./naming.js";
import { variantsOf } from "./variants.js";

type InputOptions<R extends Reads> = R extends readonly (infer Role extends string)[]
  ? Record<Role, Option<string, { optional: true }>>
  : typeof COLUMN_OPTIONS;

type TargetOptions<ReadsTarget> = ReadsTarget extends true ? typeof TARGET_OPTIONS : NoOptions;

/** A feature's own options together with those that the engine adds. */
export type AllOptions<Own extends OptionSchemas, R extends Reads, ReadsTarget extends boolean> = Own &
  typeof SHARED_OPTIONS &
  typeof OUTPUT_OPTIONS &
  InputOptions<R> &
  TargetOptions<ReadsTarget>;

export interface FeatureDefinition<
  Own extends OptionSchemas,
  R extends Reads,
  ReadsTarget extends boolean,
  Learned,
  Prepared,
  Carried extends AnyState,
> extends Identity<Own>,
    Behaviour<ParsedOptions<Own & TargetOptions<ReadsTarget>>, Learned, Prepared, Carried> {
  /** Default `"each"`. */
  readonly reads?: R;
  /** Gives `learn` the target, and makes the outputs of the training rows out-of-fold. It rules out `state`. */
  readonly readsTarget?: ReadsTarget;
}

/** Makes a feature's class. Grouping, time order, preview, rollback and saving come from the engine. */
export function defineFeature<
  Own extends OptionSchemas = NoOptions,
  const R extends Reads = "each",
  ReadsTarget extends boolean = false,
  Learned = unknown,
  Prepared = unknown,
  Carried extends AnyState = NoOptions,
>(
  definition: FeatureDefinition<Own, R, ReadsTarget, Learned, Prepared, Carried>,
): FeatureClass<GivenOptions<AllOptions<Own, R, ReadsTarget>>, Learned, Record<string, number>> {
  const { reads = "each", readsTarget = false } = definition;
  const listOption = findListOption(definition.options ?? {});
  // The engine forgets a definition's types. It only ever passes back what that definition's own
  // schemas and functions produced.
  const step = { ...definition, reads, readsTarget, listOption } as StepDefinition;
  checkDefinition(step);
  const added = {
    ...(readsTarget && TARGET_OPTIONS),
    ...(typeof step.reads === "string" ? COLUMN_OPTIONS : roleOptions(step.reads)),
    ...OUTPUT_OPTIONS,
  };
  const check = (options: StepOptions): string | undefined =>
    variantsOf({ definition: step, options })
      .map((variant) => step.check?.(variant.options) ?? checkWantedOutputs(variant))
      .find((problem) => problem !== undefined);
  return featureClass(step, added, check, (options) => columnBlueprint(step, options));
}

function roleOptions(roles: readonly string[]): OptionSchemas {
  const describe = (role: string): string => `The column to read as ${role}, if it has another name.`;
  return Object.fromEntries(roles.map((role) => [role, text(describe(role), { optional: true })]));
}

function checkDefinition({ type, run, readsTarget, fitOutputs, learn, state }: StepDefinition): void {
  if (typeof type !== "string" || type === "" || typeof run !== "function") {
    throw invalidOption('a feature needs a "type" and a "run" function.', "defineFeature");
  }
  if ((readsTarget || fitOutputs) && (!learn || state)) {
    throw invalidOption(
      'a feature with "readsTarget" or "fitOutputs" needs "learn", and cannot have "state".',
      type,
    );
  }
}
