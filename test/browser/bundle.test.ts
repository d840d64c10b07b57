import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import * as library from "nopeek";
import { listFeatures, Pipeline } from "nopeek";
import { beforeAll, expect, test } from "vitest";
import { readPrices } from "../../examples/sp500/prices.mjs";
import { workspace } from "../command/workspace.js";
import { randomWalk } from "../support/helpers.js";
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

test("state saved in Node continues in Chromium with identical output, and is saved alike there", async () => {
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

/** It runs in Node and, as text, in the page. */
function runSimdKernels({ extract, FractionalDifference, KMeans, NeighborDistances, PCA, ta }, { a, b }) {
  const features = [
    new PCA(),
    new KMeans({ clusters: 3 }),
    new NeighborDistances(),
    new FractionalDifference({ window: 21 }),
    new ta.ArnaudLegouxMovingAverage({ columns: ["a"], period: 9 }),
  ];
  return [
    ...features.map((feature) => feature.fit({ a, b }).toMatrix()),
    extract.matrixProfile(a, { windows: 12, feature: "mean" }),
    extract.sampleEntropy(a),
    extract.autocorrelation(a, { lag: 9 }),
  ];
}

test("the SIMD kernels load at once on Chromium's main thread, and give Node's bits", async () => {
  const data = { a: randomWalk(301, 1), b: randomWalk(301, 2) };
  const page = await pageWithBundle();
  const inBrowser = await page.evaluate(`(${runSimdKernels})(nopeek, ${JSON.stringify(data)})`);
  expect(inBrowser).toEqual(runSimdKernels(library, data));
});

test("a Content-Security-Policy without 'wasm-unsafe-eval' stops only what needs WebAssembly, and says so", async () => {
  const outcomesUnder = async (sources) => {
    const policy = `<meta http-equiv="Content-Security-Policy" content="script-src ${sources}">`;
    const page = await open(workspace({ "page.html": `<!doctype html>${policy}` }).path("page.html"));
    await page.addScriptTag({ content: bundle });
    await page.addScriptTag({ content: `var outcomes = (${tryTwoFeatures})(nopeek);` });
    return page.evaluate("outcomes");
  };
  expect(await outcomesUnder("'unsafe-inline'")).toEqual([
    5,
    expect.stringMatching(/^WEBASSEMBLY .*wasm-unsafe-eval/),
  ]);
  expect(await outcomesUnder("'unsafe-inline' 'wasm-unsafe-eval'")).toEqual([5, 5]);
});

function tryTwoFeatures({ ExponentialMovingFeature, FractionalDifference }) {
  return [new ExponentialMovingFeature({ span: 3 }), new FractionalDifference({ window: 1 })].map(
    (feature) => {
      try {
        return feature.update(5);
      } catch (error) {
        return `${error.code} ${error.message}`;
      }
    },
  );
}
