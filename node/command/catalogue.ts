// Builds a file's feature with as little of the catalogue as it takes: loading all of it is a third of a short run.

import {
  type Catalogue,
  createFrom,
  type FeatureSpec,
  loadFrom,
  withBuiltSteps,
} from "../../src/engine/catalogue.js";
import { Feature } from "../../src/engine/feature.js";
import type { AnyFeatureClass } from "../../src/engine/feature-class.js";
import { hasCode } from "../../src/errors.js";
import { PipelineBlueprint } from "../../src/steps/pipeline/blueprint.js";
import * as basics from "../../transformers/basics.js";

export function createFeature(spec: FeatureSpec): Promise<Feature> {
  return build(
    (part) => createFrom(part, spec, {}),
    (whole) => whole.createFeature(spec),
  );
}

export function loadFeature(json: unknown): Promise<Feature> {
  return build(
    (part) => loadFrom(part, json, {}),
    (whole) => whole.loadFeature(json),
  );
}

async function build(
  fromPart: (part: Catalogue) => Feature,
  fromWhole: (whole: typeof import("../../transformers/catalogue.js")) => Feature,
): Promise<Feature> {
  for await (const classes of widerParts()) {
    try {
      return fromPart(catalogueOf(classes));
    } catch (error) {
      if (!hasCode(error, "UNKNOWN_TYPE")) throw error;
    }
  }
  return fromWhole(await import("../../transformers/catalogue.js"));
}

async function* widerParts(): AsyncGenerator<AnyFeatureClass[]> {
  const classes = Object.values<AnyFeatureClass>(basics);
  yield classes;
  const ta = await import("../../transformers/indicators/ta-namespace/index.js");
  yield [...classes, ...Object.values<AnyFeatureClass>(ta)];
}

function catalogueOf(classes: readonly AnyFeatureClass[]): Catalogue {
  class Pipeline extends Feature {
    constructor(options: unknown) {
      super(PipelineBlueprint.parse(withBuiltSteps(catalogue, options, {})));
    }
  }
  const catalogue: Catalogue = { classes, pipeline: Pipeline };
  return catalogue;
}
