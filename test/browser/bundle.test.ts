import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { listFeatures, Pipeline } from "nopeek";
import { beforeAll, expect, test } from "vitest";
import { readPrices } from "../../examples/sp500/prices.mjs";
import { workspace } from "../command/workspace.js";
import { useChromium } from "./chromium.js";

const ROOT = new URL("../../", import.meta.url);
const OPTIONS = JSON.parse(readFileSync(new URL("examples/sp500/pipeline.json", ROOT), "utf8"));
const { train, later } = readPrices();
const open = useChromium();

let bundle = "";
beforeAll(() => {
  // As a user's bundler finds it: by name, through the package's exports.
  const stdin = { contents: 'export * from "nopeek";', resolveDir: fileURLToPath(ROOT) };
  bundle = buildSync({
    stdin,
    bundle: true,
    minify: true,
    platform: "browser",
    globalName: "nopeek",
    write: false,
  }).outputFiles[0].text;
}, 120_000);

async function pageWithBundle() {
  const page = await open(workspace({ "blank.html": "<!doctype html>" }).path("blank.html"));
  await page.addScriptTag({ content: bundle });
  return page;
}

test("the root entry bundles for a browser, with the whole catalogue", async () => {
  const page = await pageWithBundle();
  const typesOf = (entries) => entries.map(({ type }) => type).sort();
  expect(typesOf(await page.evaluate(() => nopeek.listFeatures()))).toEqual(typesOf(listFeatures()));
});

test("state saved in Node carries on in Chromium with the same bits, and is saved alike there", async () => {
  const pipeline = new Pipeline(OPTIONS);
  pipeline.fit(train);
  const page = await pageWithBundle();
  const inBrowser = await page.evaluate(
    ([saved, [first, ...rest]]) => {
      const loaded = nopeek.loadFeature(JSON.parse(saved));
      return {
        rows: [loaded.update(first), ...loaded.transform(rest).toRows()],
        saved: JSON.stringify(loaded),
      };
    },
    [JSON.stringify(pipeline), later],
  );
  expect(inBrowser.rows).toEqual(pipeline.transform(later).toRows());
  expect(inBrowser.saved).toBe(JSON.stringify(pipeline));
});
