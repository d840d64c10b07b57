import { readFileSync } from "node:fs";
import { listFeatures } from "nopeek";
import { expect, test } from "vitest";

test("docs/indicators.md has one row for each ta type", () => {
  const page = readFileSync(new URL("../../docs/indicators.md", import.meta.url), "utf8");
  const listed = [...page.matchAll(/^\| \[(\w+)\]\(reference\/(ta\.\1)\.md\)/gm)].map(([, , type]) => type);
  const types = listFeatures().map(({ type }) => type);
  expect(listed.sort()).toEqual(types.filter((type) => type.startsWith("ta.")).sort());
});
