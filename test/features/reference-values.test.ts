import { listFeatures } from "nopeek";
import { describe, test } from "vitest";
import { readCases, runFeatureCase } from "../support/fixtures.js";

const built = new Set(listFeatures().map(({ type }) => type));

describe.each(["nitrofe", "stages", "formula"])("gives the values of other software: %s", (suite) => {
  test.each(readCases(suite).filter(({ type }) => built.has(type)))("$id", runFeatureCase);
});
