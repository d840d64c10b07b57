// Everything that looks a feature up by its type, and so depends on all of them.

import {
  type Catalogue,
  type CreateOptions,
  createFrom,
  type FeatureSpec,
  findClass,
  type LoadOptions,
  loadFrom,
  PIPELINE_TYPE,
  withBuiltSteps,
} from "../src/engine/catalogue.js";
import { executorOf, Feature } from "../src/engine/feature.js";
import type { AnyFeatureClass } from "../src/engine/feature-class.js";
import type { NumberArray } from "../src/engine/into.js";
import type { Stage } from "../src/engine/step.js";
import { type StepInfo, stepInfo } from "../src/engine/step-info.js";
import type { Cell } from "../src/frame/cells.js";
import type { Data, Frame, Row } from "../src/frame/frame.js";
import { describeOption, type OptionInfo } from "../src/options/declare.js";
import type { GivenOptions } from "../src/options/parse.js";
import { PIPELINE_OPTIONS, PipelineBlueprint } from "../src/steps/pipeline/blueprint.js";
import * as features from "./features.js";
import * as ta from "./indicators/ta-namespace/index.js";

const STAGE_ORDER: readonly Stage[] = ["transform", "interact", "map", "extract", "select"];

export type PipelineOptions<Updated extends Row | null = Row> = Omit<
  GivenOptions<typeof PIPELINE_OPTIONS>,
  "steps"
> & {
  readonly steps: readonly (Feature<unknown, Updated> | FeatureSpec)[];
};

/** The cells of the row that was given, and numbers under every other name. Without known keys, `__` marks an output. */
type WithOutputs<Given> = string extends keyof Given
  ? Row & Record<`${string}__${string}`, number>
  : [keyof Given] extends [never]
    ? Row
    : Record<keyof Given, Cell> & Record<string, number>;

type Returned<Updated, Given> = [Updated] extends [Record<string, number>] ? WithOutputs<Given> : Updated;

/** Where every step writes only numbers, they are typed as such. */
export interface Pipeline<Updated extends Row | null = Row> {
  update(value: number | null): number;
  update<Numbers extends NumberArray>(
    row: object,
    options: { readonly into: Numbers },
  ): Numbers | Extract<Updated, null>;
  update<Given extends object>(row: Given): Returned<Updated, Given>;
  update(row: object): Row | Extract<Updated, null>;
  preview(value: number): number;
  preview<Batch extends Data>(data: Batch): Frame;
  preview<Given extends object>(row: Given): Returned<Updated, Given>;
  preview(row: object): Row | Extract<Updated, null>;
}

/**
 * Features in a chain, with the contract of a single one. It returns the input's columns, then every step's.
 * It takes only each step's type and options: the features passed in stay as they are.
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the interface only narrows methods that the class inherits
export class Pipeline<Updated extends Row | null = Row> extends Feature<
  unknown,
  Row | Extract<Updated, null>
> {
  constructor(options: PipelineOptions<Updated>) {
    super(PipelineBlueprint.parse(withBuiltSteps(CATALOGUE, options, {})));
  }

  /** What each step reads, writes and has learned. */
  get steps(): StepInfo[] {
    return executorOf(this).outline.steps.map(stepInfo);
  }
}

export interface CatalogueEntry {
  readonly type: string;
  readonly stage: Stage;
  readonly summary: string;
}

const CATALOGUE: Catalogue = {
  classes: [...Object.values(features), ...Object.values<AnyFeatureClass>(ta)],
  pipeline: Pipeline,
};

/** Every built-in feature, by stage and then by type. */
export function listFeatures(): CatalogueEntry[] {
  const entries = CATALOGUE.classes.map(({ type, stage, summary }) => ({ type, stage, summary }));
  entries.sort((a, b) => (a.type < b.type ? -1 : 1));
  return STAGE_ORDER.flatMap((stage) => entries.filter((entry) => entry.stage === stage));
}

/** The options of a type: its own first, then those that every feature has. */
export function listOptions(type: string, options: CreateOptions = {}): OptionInfo[] {
  if (type !== PIPELINE_TYPE) return findClass(CATALOGUE, type, options).listOptions();
  return Object.entries(PIPELINE_OPTIONS).map(([name, schema]) => describeOption(name, schema));
}

/** A feature or pipeline from plain data. */
export function createFeature(spec: FeatureSpec, options: CreateOptions = {}): Feature {
  return createFrom(CATALOGUE, spec, options);
}

/** A feature or pipeline from what its `toJSON` returned, ready for the next row. */
export function loadFeature(json: unknown, options: LoadOptions = {}): Feature {
  return loadFrom(CATALOGUE, json, options);
}
