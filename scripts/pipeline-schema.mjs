// Writes the JSON Schema of a pipeline file into dist/, from the options' Valibot schemas. It never refuses what nopeek
// accepts: a rule that is code, such as a `check` or one across options, is left to nopeek.
import { writeFileSync } from "node:fs";
import { toJsonSchema } from "@valibot/to-json-schema";
import { listFeatures, listOptions } from "../dist/index.js";

const ref = (name) => ({ $ref: `#/definitions/${name}` });
const SCHEMA_KEY = { $schema: { type: "string" } };

const NO_VALUE = { not: {} };
const ANY_VALUE = {};

/** No JSON value is a date or a function. A lazy schema depends on the value, and the converter sees one branch. */
const OVERRIDES = { date: NO_VALUE, function: NO_VALUE, lazy: ANY_VALUE };

function convert(schema) {
  const { $schema, $defs, ...converted } = toJsonSchema(schema, {
    typeMode: "input",
    errorMode: "ignore",
    overrideSchema: ({ valibotSchema }) => OVERRIDES[valibotSchema.type],
    // These two are our own metadata, and no keywords of JSON Schema.
    overrideAction: ({ jsonSchema: { accepts: _, repeatsStep: _list, ...keywords } }) => keywords,
  });
  return converted;
}

function optionsOf(type, convertOption) {
  const options = listOptions(type);
  return {
    type: "object",
    properties: Object.fromEntries(options.map((option) => [option.name, convertOption(option)])),
    required: options.filter(({ required }) => required).map(({ name }) => name),
    additionalProperties: false,
  };
}

function optionOf({ description, accepts, default: fallback, schema }) {
  return { ...convert(schema), description: `${description} Takes ${accepts}.`, default: fallback };
}

/** Holds for a step of this type. Editors then offer its options alone, and name the one that is wrong. */
function ruleFor(type, options) {
  return {
    if: { properties: { type: { const: type } }, required: ["type"] },
    // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
    then: { properties: { options }, required: options.required.length > 0 ? ["options"] : [] },
  };
}

/** Most options recur in many features, so each is written once and referred to. */
const sharedOptions = new Map();
function sharedOptionOf(option) {
  const text = JSON.stringify(optionOf(option));
  if (!sharedOptions.has(text)) sharedOptions.set(text, `${option.name}-${sharedOptions.size}`);
  return ref(sharedOptions.get(text));
}

const pipeline = optionsOf("Pipeline", optionOf);
Object.assign(pipeline.properties.steps, { type: "array", items: ref("step"), minItems: 1 });
Object.assign(pipeline.properties, SCHEMA_KEY);

const features = listFeatures();
const rules = features.map(({ type }) => ruleFor(type, optionsOf(type, sharedOptionOf)));
const types = [{ type: "Pipeline", summary: "Features in a chain." }, ...features];

const step = {
  type: "object",
  properties: {
    ...SCHEMA_KEY,
    type: { enum: types.map(({ type }) => type), enumDescriptions: types.map(({ summary }) => summary) },
    options: { type: "object" },
  },
  required: ["type"],
  additionalProperties: false,
  allOf: [ruleFor("Pipeline", pipeline), ...rules],
};

const schema = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "A nopeek pipeline",
  description: "A Pipeline's options, or one feature as { type, options }.",
  type: "object",
  if: { required: ["type"] },
  // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
  then: ref("step"),
  else: pipeline,
  definitions: {
    step,
    ...Object.fromEntries([...sharedOptions].map(([text, name]) => [name, JSON.parse(text)])),
  },
};

writeFileSync(new URL("../dist/pipeline.schema.json", import.meta.url), JSON.stringify(schema));
