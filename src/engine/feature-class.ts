import type { Row } from "../frame/frame.js";
import { describeOption, type OptionInfo, type OptionSchemas } from "../options/declare.js";
import { invalidOption, parseOptions } from "../options/parse.js";
import { SHARED_OPTIONS, type SharedOptions, type StepOptions } from "../options/settings.js";
import { TIME_OPTIONS } from "../options/time-options.js";
import { type AnyFeature, Feature } from "./feature.js";
import type { Blueprint, Stage } from "./step.js";

/** Shared options that a feature may declare for itself too, as one written before they were shared may have. */
const MAY_BE_OWN = new Set([
  ...Object.keys(TIME_OPTIONS),
  "expireAfter",
  "revisable",
  "labelDelay",
  "onWarning",
]);

export type NoOptions = Record<never, never>;

export interface Identity<Own extends OptionSchemas> {
  /** The name under which the feature is saved. */
  readonly type: string;
  readonly stage?: Stage;
  /** One sentence on what it computes. */
  readonly summary?: string;
  readonly options?: Own;
}

/** What a feature's class says about itself. */
interface FeatureType {
  readonly type: string;
  readonly stage: Stage;
  readonly summary: string;
  listOptions(): OptionInfo[];
}

export interface FeatureClass<Options, Learned = unknown, Updated extends Row | null = Row>
  extends FeatureType {
  new (
    ...options: object extends Options ? [options?: Options] : [options: Options]
  ): Feature<Learned, Updated>;
}

/** The class of any feature, whatever its options. */
export interface AnyFeatureClass extends FeatureType {
  new (options: never): AnyFeature;
}

/** The class around any kind of step. `added` are the options that its kind brings, beyond the shared ones. */
export function featureClass<Options, Learned, Updated extends Row | null>(
  { type, stage = "transform", summary = "", options: own = {} }: Identity<OptionSchemas>,
  added: OptionSchemas,
  check: ((options: StepOptions) => string | undefined) | undefined,
  createBlueprint: (options: StepOptions & SharedOptions, given: unknown) => Blueprint,
): FeatureClass<Options, Learned, Updated> {
  const engineOptions = { ...added, ...SHARED_OPTIONS };
  const taken = Object.keys(own).find((name) => Object.hasOwn(engineOptions, name) && !MAY_BE_OWN.has(name));
  if (taken !== undefined)
    throw invalidOption(`the option "${taken}" is the engine's, and cannot be declared again.`, type);
  const schemas: OptionSchemas = { ...own, ...engineOptions, ...own };

  class Defined extends Feature<Learned, Updated> {
    static readonly type = type;
    static readonly stage = stage;
    static readonly summary = summary;

    static listOptions(): OptionInfo[] {
      return Object.entries(schemas).map(([name, schema]) => describeOption(name, schema));
    }

    constructor(given?: unknown) {
      const options = parseOptions(schemas, given, type);
      const problem = check?.(options);
      if (problem !== undefined) throw invalidOption(problem, type);
      super(createBlueprint(options, given));
    }
  }
  return Object.defineProperty(Defined, "name", { value: type });
}
