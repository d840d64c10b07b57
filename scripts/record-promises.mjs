// Adds what is new to test/promises/: a saved state for each example, and the public surface. It changes no record
// that is there.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { createVitest } from "vitest/node";

// The examples and the helpers are TypeScript, so they are loaded as the tests load them.
const vitest = await createVitest("test", { watch: false });
const { examples, makeRecord, parseRecords, STATES_FILE } = await vitest.import("/test/promises/states.ts");
const { currentSurface, parseSurface, printSurface, SURFACE_FILE } =
  await vitest.import("/test/promises/surface.ts");
await vitest.close();

const read = (file) => readFileSync(file, "utf8");

// A new format needs records of its own, beside the earlier ones.
const keyOf = ({ example, saved }) => JSON.stringify([saved.format, example]);
const known = new Set(parseRecords(read(STATES_FILE)).map(keyOf));
const records = examples.map(makeRecord).filter((record) => !known.has(keyOf(record)));
appendFileSync(STATES_FILE, records.map((record) => `${JSON.stringify(record)}\n`).join(""));

const promised = parseSurface(read(SURFACE_FILE));
const surface = new Set([...promised, ...(await currentSurface(parseRecords(read(STATES_FILE))))]);
writeFileSync(SURFACE_FILE, printSurface(surface));

console.log(
  `Added ${records.length} saved states, and ${surface.size - promised.size} lines to the surface.`,
);
