// Writes the JSON Schema of a pipeline file into dist/, from what each option's schema says that it accepts. It never
// refuses what nopeek accepts. A rule that is code, such as one across options, is left to nopeek.
import { writeFileSync } from "node:fs";
import { listFeatures, listOptions } from "../dist/index.js";

const ref = (name) => ({ $ref: `#/definitions/${name}` });
const SCHEMA_KEY = { $schema: { type: "string" } };
const TEXT = { type: "string", minLength: 1 };

/** The forms of `accepts` that the `option` functions make. Any other admits every value. */
const FORMS = [
  [/^true or false$/, () => ({ type: "boolean" })],
  [/^text$/, () => TEXT],
  [/^a name or a list of names$/, () => ({ anyOf: [TEXT, { type: "array", items: TEXT }] })],
  [/^one of ((?:"[^"]*"(?:, )?)+?)(?:, or a function)?$/, (names) => ({ enum: JSON.parse(`[${names}]`) })],
  [
    /^a (whole )?number((?: (?:from|to|of at least|of at most|(?:and )?(?:above|below|of at most)) [-+.e\d]+)*)$/,
    (whole, range) => ({ type: whole ? "integer" : "number", ...boundsOf(range) }),
  ],
  [
    /^a list without repeats, each (.+)$/,
    (item) => ({ type: "array", items: convert(item), minItems: 1, uniqueItems: true }),
  ],
  [/^(a whole number[^,]*), or a duration /, (rows) => ({ anyOf: [convert(rows), TEXT] })],
];

const BOUNDS = {
  from: "minimum",
  least: "minimum",
  above: "exclusiveMinimum",
  to: "maximum",
  most: "maximum",
  below: "exclusiveMaximum",
};

function boundsOf(range) {
  const limits = [...range.matchAll(/(\w+) (-?\d\S*)/g)];
  return Object.fromEntries(limits.map(([, word, limit]) => [BOUNDS[word], Number(limit)]));
}

function convert(accepts) {
  const [pattern, build] = FORMS.find(([form]) => form.test(accepts)) ?? [];
  return pattern ? build(...pattern.exec(accepts).slice(1)) : {};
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

function optionOf({ description, accepts, default: fallback }) {
  return { description: `${description} Takes ${accepts}.`, default: fallback, ...convert(accepts) };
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
