import { type FeatureClass, featureClass, type Identity, type NoOptions } from "../feature/feature-class.js";
import type { Option, OptionSchemas } from "../options/declare.js";
import { text } from "../options/option.js";
import { type GivenOptions, invalidOption, type ParsedOptions } from "../options/parse.js";
import { COLUMN_OPTIONS, OUTPUT_OPTIONS, type SHARED_OPTIONS, TARGET_OPTIONS } from "../options/settings.js";
import type { AnyState } from "../state/carried.js";
import { checkWantedOutputs } from "./binding.js";
import { StepBlueprint } from "./blueprint.js";
import type { Behaviour, Reads, StepDefinition, StepOptions } from "./definition.js";
import { EXTRAS } from "./extras.js";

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
  /** Gives `learn` the target, and makes the outputs of the fit rows out-of-fold. It rules out `state`. */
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
): FeatureClass<GivenOptions<AllOptions<Own, R, ReadsTarget>>, Learned> {
  const { reads = "each", readsTarget = false } = definition;
  // The engine forgets a definition's types. It only ever passes back what that definition's own
  // schemas and functions produced.
  const step = { ...definition, reads, readsTarget, extras: EXTRAS } as StepDefinition;
  checkDefinition(step);
  return stepClass(step, step.readsTarget ? TARGET_OPTIONS : {});
}

/** A feature that learns nothing and has no inverse. */
export interface PlainDefinition<
  Own extends OptionSchemas,
  R extends Reads,
  Prepared,
  Carried extends AnyState,
> extends FeatureDefinition<Own, R, false, unknown, Prepared, Carried> {
  readonly learn?: never;
  readonly learns?: never;
  readonly fitOutputs?: never;
  readonly invert?: never;
}

/** `defineFeature` for the catalogue's indicators. A bundle of such features has no code to learn or invert. */
export function definePlainFeature<
  Own extends OptionSchemas = NoOptions,
  const R extends Exclude<Reads, "categories"> = "each",
  Prepared = unknown,
  Carried extends AnyState = NoOptions,
>(
  definition: PlainDefinition<Own, R, Prepared, Carried>,
): FeatureClass<GivenOptions<AllOptions<Own, R, false>>> {
  const { reads = "each" } = definition;
  return stepClass({ ...definition, reads, readsTarget: false } as StepDefinition, {});
}

function stepClass<Options, Learned>(
  step: StepDefinition,
  targetOptions: OptionSchemas,
): FeatureClass<Options, Learned> {
  const added = {
    ...targetOptions,
    ...(typeof step.reads === "string" ? COLUMN_OPTIONS : roleOptions(step.reads)),
    ...OUTPUT_OPTIONS,
  };
  const check = (options: StepOptions): string | undefined =>
    step.check?.(options) ?? checkWantedOutputs({ definition: step, options });
  return featureClass(step, added, check, (options) => new StepBlueprint(step, options));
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
