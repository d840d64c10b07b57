import type { State } from "../state/carried.js";
import { describeOption, type Option, type OptionInfo, type OptionSchemas } from "./declare.js";
import type { Behaviour, Reads, Stage, StepDefinition } from "./definition.js";
import { Feature } from "./feature.js";
import { text } from "./option.js";
import { type GivenOptions, invalidOption, type ParsedOptions, parseOptions } from "./parse-options.js";
import { COLUMN_OPTIONS, SHARED_OPTIONS, TARGET_OPTIONS } from "./settings.js";
import { StepBlueprint } from "./step-blueprint.js";

export type NoOptions = Record<never, never>;

type InputOptions<R extends Reads> = R extends readonly (infer Role extends string)[]
  ? Record<Role, Option<string, { optional: true }>>
  : typeof COLUMN_OPTIONS;

/** A feature's own options together with those that the engine adds. */
export type AllOptions<Own extends OptionSchemas, R extends Reads, ReadsTarget extends boolean> = Own &
  typeof SHARED_OPTIONS &
  InputOptions<R> &
  (ReadsTarget extends true ? typeof TARGET_OPTIONS : NoOptions);

export interface Identity<Own extends OptionSchemas> {
  /** The name under which the feature is saved. */
  readonly type: string;
  readonly stage?: Stage;
  /** One sentence on what it computes. */
  readonly summary?: string;
  readonly options?: Own;
}

export interface FeatureDefinition<
  Own extends OptionSchemas,
  R extends Reads,
  ReadsTarget extends boolean,
  Learned,
  Prepared,
  Carried extends State,
> extends Identity<Own>,
    Behaviour<
      ParsedOptions<Own & (ReadsTarget extends true ? typeof TARGET_OPTIONS : NoOptions)>,
      Learned,
      Prepared,
      Carried
    > {
  /** Default `"each"`. */
  readonly reads?: R;
  /** Gives `learn` the target, and makes the outputs of the fit rows out-of-fold. It rules out `state`. */
  readonly readsTarget?: ReadsTarget;
}

/** What a feature's class says about itself. */
export interface FeatureType {
  readonly type: string;
  readonly stage: Stage;
  readonly summary: string;
  listOptions(): OptionInfo[];
}

export interface FeatureClass<Options, Learned = unknown> extends FeatureType {
  new (...options: object extends Options ? [options?: Options] : [options: Options]): Feature<Learned>;
}

/** The class of any feature, whatever its options. */
export interface AnyFeatureClass extends FeatureType {
  new (options: never): Feature;
}

/** Makes a feature's class. Grouping, time order, preview, rollback and saving come from the engine. */
export function defineFeature<
  Own extends OptionSchemas = NoOptions,
  const R extends Reads = "each",
  ReadsTarget extends boolean = false,
  Learned = unknown,
  Prepared = undefined,
  Carried extends State = NoOptions,
>(
  definition: FeatureDefinition<Own, R, ReadsTarget, Learned, Prepared, Carried>,
): FeatureClass<GivenOptions<AllOptions<Own, R, ReadsTarget>>, Learned> {
  // The engine forgets a definition's types. It only ever passes back what that definition's own
  // schemas and functions produced.
  const step = {
    ...definition,
    reads: definition.reads ?? "each",
    readsTarget: definition.readsTarget ?? false,
  } as StepDefinition;
  checkDefinition(step);
  const schemas = optionSchemas(step, definition.options ?? {});

  class Defined extends Feature<Learned> {
    static readonly type = step.type;
    static readonly stage = definition.stage ?? "transform";
    static readonly summary = definition.summary ?? "";

    static listOptions(): OptionInfo[] {
      return Object.entries(schemas).map(([name, schema]) => describeOption(name, schema));
    }

    constructor(given?: unknown) {
      const options = parseOptions(schemas, given, step.type);
      const problem = step.check?.(options);
      if (problem !== undefined) throw invalidOption(problem, step.type);
      super(new StepBlueprint(step, options));
    }
  }
  return Object.defineProperty(Defined, "name", { value: step.type });
}

function optionSchemas({ type, reads, readsTarget }: StepDefinition, own: OptionSchemas): OptionSchemas {
  const added = {
    ...(readsTarget && TARGET_OPTIONS),
    ...(typeof reads === "string" ? COLUMN_OPTIONS : roleOptions(reads)),
    ...SHARED_OPTIONS,
  };
  const taken = Object.keys(own).find((name) => Object.hasOwn(added, name));
  if (taken !== undefined)
    throw invalidOption(`the option "${taken}" is the engine's, and cannot be declared again.`, type);
  return { ...own, ...added };
}

function roleOptions(roles: readonly string[]): OptionSchemas {
  const describe = (role: string): string => `The column to read as ${role}, if it has another name.`;
  return Object.fromEntries(roles.map((role) => [role, text(describe(role), { optional: true })]));
}

function checkDefinition({ type, run, readsTarget, learn, state }: StepDefinition): void {
  if (typeof type !== "string" || type === "" || typeof run !== "function") {
    throw invalidOption('a feature needs a "type" and a "run" function.', "defineFeature");
  }
  if (readsTarget && (!learn || state)) {
    throw invalidOption('a feature that reads the target needs "learn", and cannot have "state".', type);
  }
}
