// `fit` and `transform` load the catalogue in parts, from a bundle of their own.
import { createFeature, listFeatures } from "nopeek";
import { expect, test } from "vitest";
import { createFeature as createInParts } from "../../node/command/catalogue.js";
import { examples } from "../promises/states.js";
import { workspace } from "./workspace.js";

test("every type is found, and is the library's own", async () => {
  const types = new Set(listFeatures().map(({ type }) => type));
  for (const example of examples.filter(({ type }) => types.delete(type)))
    expect((await createInParts(example)).constructor).toBe(createFeature(example).constructor);
  expect([...types]).toEqual([]);
});

test("an unknown type gets a suggestion from the whole catalogue, and the step's number", async () => {
  const options = { steps: [{ type: "Lags" }, { type: "Formla" }] };
  await expect(createInParts({ type: "Pipeline", options })).rejects.toThrow(/step 2.*"Formula"/);
});

test("the built command fits and continues a pipeline with a step from each part", () => {
  const steps = [
    { type: "Lags", options: { columns: ["x"], lags: [1] } },
    { type: "ta.SimpleMovingAverage", options: { columns: ["x"], period: 2 } },
    { type: "Formula", options: { formulas: { twice: "2 * x" } } },
  ];
  const { run } = workspace({ "p.json": { steps }, "a.csv": "x\n1\n3\n", "b.csv": "x\n7.0\n" });
  expect(run("fit p.json a.csv --state s.json").stdout.split("\n")[2]).toBe("3,1,2,6");
  expect(run("transform s.json b.csv").stdout.split("\n")[1]).toBe("7.0,3,5,14");
});
