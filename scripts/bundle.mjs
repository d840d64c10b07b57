// Joins the compiled modules into the few files that Node loads: it takes about a millisecond to load a module, and
// there are hundreds. Bundlers get the modules themselves, so that they can drop what a page does not use.
// All entries are built together and share their chunks, so a program holds one copy of the engine.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "rolldown";
import { writeLicences } from "./licences.mjs";

const ENTRIES = ["index", "ta", "danfo", "node/index", "node/bin", "node/parallel/thread"];

/** Needed at start-up, so they go into the bundle. Every other package is loaded when it is first used. */
const INLINED = ["commander", "ml-kmeans", "ml-matrix", "ml-pca", "valibot"];

/** What the root entry runs. It stays in one chunk, since V8 cannot fold a constant that is imported. */
const LIBRARY = /dist[\\/]modules[\\/](src|transformers)[\\/]/;

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const external = Object.keys({ ...dependencies, ...peerDependencies }).filter(
  (name) => !INLINED.includes(name),
);

export async function bundleForNode() {
  const { output } = await build({
    input: Object.fromEntries(ENTRIES.map((entry) => [entry, `dist/modules/${entry}.js`])),
    platform: "node",
    external: (specifier) => external.some((name) => `${specifier}/`.startsWith(`${name}/`)),
    // The ml-* packages' ES modules, whose unused parts can be dropped.
    resolve: {
      mainFields: ["module", "main"],
      alias: { "ml-matrix": resolve("node_modules/ml-matrix/src/index.js") },
    },
    output: {
      dir: "dist",
      chunkFileNames: "chunks/[name].js",
      codeSplitting: { groups: [{ name: "library", test: LIBRARY }] },
      // V8 folds a top-level `const` into the loops that read it, but not a `var`.
      topLevelVar: false,
      // The root and `ta` have classes of the same name, and one of each pair is renamed in the bundle.
      keepNames: true,
      comments: { jsdoc: false },
    },
  });
  writeLicences(
    output.flatMap(({ moduleIds }) => moduleIds),
    "dist/THIRD-PARTY-LICENSES.txt",
  );
}
