// The projects in test/types/ import the built package by its name, as a user's do.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const TSC = fileURLToPath(new URL("../../node_modules/typescript/bin/tsc", import.meta.url));

test.each([
  ["right options and inputs compile, and wrong ones do not", "test/types"],
  ["danfo.js and Arrow tables compile as inputs", "test/types/peers"],
])("%s", (_, project) => {
  const { status, stdout } = spawnSync(process.execPath, [TSC, "-p", project], { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
