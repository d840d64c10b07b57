import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { createFeature, listFeatures, listOptions, Pipeline } from "nopeek";
import { expect, test } from "vitest";
import { workspace } from "../command/workspace.js";
import { examples } from "../promises/states.js";

const readJson = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), "utf8"));
// Ajv would take seconds to nest and optimize the code that it generates.
const ajv = new Ajv({ strict: false, inlineRefs: false, allErrors: true, code: { optimize: false } });
const validate = ajv.compile(readJson("dist/pipeline.schema.json"));
const accepts = (file) => validate(JSON.parse(JSON.stringify(file)));
const withStep = (type, options) => ({ steps: [{ type, options }] });

test("it accepts the demo's pipeline, and every example as a step and as a file of its own", () => {
  const files = [readJson("examples/sp500/pipeline.json"), ...examples, { steps: examples }];
  expect(files.filter((file) => !accepts(file))).toEqual([]);
});

test("it accepts every option's default", () => {
  const filledIn = examples.map(({ type, options }) => ({
    type,
    options: createFeature({ type, options }).options,
  }));
  expect(filledIn.filter((file) => !accepts(file))).toEqual([]);
});

test("it refuses a misspelt option of every type", () => {
  const files = examples.map(({ type, options }) => withStep(type, { ...options, groupby: "symbol" }));
  expect(files.filter(accepts)).toEqual([]);
});

test("it agrees with nopeek on the numbers around the ends of every range", () => {
  const isInRange = (spec) => {
    try {
      return Boolean(createFeature(spec));
    } catch (error) {
      return !/must be a (whole )?number/.test(error.message);
    }
  };
  const specs = listFeatures().flatMap(({ type }) => {
    const { options } = examples.find((example) => example.type === type);
    const numeric = listOptions(type).filter((option) => /^a (whole )?number[^,]*$/.test(option.accepts));
    return numeric.flatMap(({ name }) =>
      [-1, 0, 0.5, 1, 2, 101].map((value) => ({ type, options: { ...options, [name]: value } })),
    );
  });
  expect(specs.filter((spec) => accepts(spec) !== isInRange(spec))).toEqual([]);
});

test.each([
  ["no steps", { time: "date" }],
  ["an empty list of steps", { steps: [] }],
  ["an unknown option of the pipeline", { ...withStep("Lags"), groupby: "symbol" }],
  ["an unknown type", withStep("Lag")],
  ["options beside the type", { steps: [{ type: "Lags", lags: [1] }] }],
  ["a required option left out", withStep("Rolling")],
  ["text for a number", withStep("ta.AverageTrueRange", { period: "14" })],
  ["a window that is neither rows nor a duration", withStep("Rolling", { window: 0 })],
  ["empty text for a duration", withStep("Rolling", { window: "" })],
  ["a number for a list", withStep("Lags", { lags: 1 })],
  ["an unknown choice", withStep("Rolling", { window: 3, functions: ["average"] })],
  ["an unknown choice where a function would do", withStep("HullMovingFeature", { operation: "average" })],
  ["a list with repeats", withStep("Lags", { lags: [1, 1] })],
  ["a fault in a nested pipeline", withStep("Pipeline", withStep("Lags", { lags: [0.5] }))],
])("it refuses %s, as nopeek does", (_, file) => {
  expect(accepts(file)).toBe(false);
  expect(() => new Pipeline(file)).toThrow();
});

test.each([
  ["a pipeline's options", withStep("Lags", { lags: [1] })],
  ["one feature", { type: "Lags", options: { lags: [1] } }],
])('a file of %s may name its "$schema"', async (_, definition) => {
  const file = { $schema: "./node_modules/nopeek/dist/pipeline.schema.json", ...definition };
  expect(accepts(file)).toBe(true);
  const { invoke } = workspace({ "pipeline.json": file, "data.csv": "x\n1\n2\n" });
  expect((await invoke("fit pipeline.json data.csv")).stdout).toContain("x__lags__lag_1");
});

test('"$schema" is not among the options that a pipeline keeps', () => {
  expect(new Pipeline({ $schema: "schema.json", ...withStep("Lags") }).options).not.toHaveProperty("$schema");
});
