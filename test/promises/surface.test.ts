// The promise that code and commands which work today work in every later release.
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { parseRecords, STATES_FILE } from "./states.js";
import { currentSurface, parseSurface, SURFACE_FILE } from "./surface.js";

const promised = parseSurface(readFileSync(SURFACE_FILE, "utf8"));
let current = new Set();

beforeAll(async () => {
  current = await currentSurface(parseRecords(readFileSync(STATES_FILE, "utf8")));
}, 120_000);

test("nothing public is removed or changed", () => {
  // One feature's option may since have become every feature's.
  const isKept = (fact) => current.has(fact) || current.has(fact.replace(/^feature \S+/, "every feature"));
  const lost = [...promised].filter((fact) => !isKept(fact));
  const advice =
    "Users rely on these. Put them back; where a line is only reworded or widened, edit surface.txt";
  expect(lost, advice).toEqual([]);
});

test("everything public is recorded", () => {
  const added = [...current].filter((fact) => !promised.has(fact));
  expect(added, 'If these are to stay for good, record them with "npm run promises"').toEqual([]);
});

test("the declarations were read in full: each name that can be imported is among the facts", async () => {
  const names = new Set([...current].map((fact) => fact.split(" ").at(-1).split(".")[0]));
  const imported = Object.keys({ ...(await import("nopeek")), ...(await import("nopeek/node")) });
  expect(imported.filter((name) => !names.has(name))).toEqual([]);
});
