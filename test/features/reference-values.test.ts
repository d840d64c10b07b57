import { describe, test } from "vitest";
import { readCases, runFeatureCase } from "../support/fixtures.js";

describe.each(["nitrofe", "stages", "formula", "temporal"])(
  "gives the values of other software: %s",
  (suite) => {
    test.each(readCases(suite))("$id", runFeatureCase);
  },
);
