// Joins the compiled modules into the few files that Node loads: it takes about a millisecond to load a module, and
// there are hundreds. Bundlers get the modules themselves, so that they can drop what a page does not use.
// All entries are built together and share their chunks, so a program holds one copy of the engine.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "rolldown";
import { deferDefinitions } from "./defer-definitions.mjs";
import { writeLicences } from "./licences.mjs";

const ENTRIES = ["index", "ta", "danfo", "node/index", "node/bin", "node/parallel/thread"];

/** Needed at start-up, so they go into the bundle. Every other package is loaded when it is first used. */
const INLINED = ["commander", "valibot"];
const REQUIRED_LAZILY = ["ml-kmeans", "ml-matrix", "ml-pca"];

/** The root entry and all that it imports stay in one chunk, since V8 cannot fold a constant that is imported. */
const LIBRARY = /dist[\\/]modules[\\/]index\.js$/;

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const external = Object.keys({ ...dependencies, ...peerDependencies }).filter(
  (name) => !INLINED.includes(name) && !REQUIRED_LAZILY.includes(name),
);

/** One character outside ASCII makes Node decode and hold the whole file at two bytes a character. */
const escapeNonAscii = {
  name: "escape-non-ascii",
  generateBundle(_, files) {
    const toEscape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    // In a raw template, an escape would not mean its character.
    const chunks = Object.values(files).filter(({ code }) => !code.includes("String.raw"));
    for (const chunk of chunks) chunk.code = chunk.code.replace(/[\u0080-\uffff]/g, toEscape);
  },
};

export async function bundleForNode() {
  const standIn = resolve("scripts/lazy-packages.mjs");
  const { output } = await build({
    input: Object.fromEntries(ENTRIES.map((entry) => [entry, `dist/modules/${entry}.js`])),
    platform: "node",
    external: (specifier) => external.some((name) => `${specifier}/`.startsWith(`${name}/`)),
    resolve: { alias: Object.fromEntries(REQUIRED_LAZILY.map((name) => [name, standIn])) },
    plugins: [deferDefinitions, escapeNonAscii],
    output: {
      dir: "dist",
      chunkFileNames: "chunks/[name].js",
      codeSplitting: { groups: [{ name: "library", test: LIBRARY, includeDependenciesRecursively: true }] },
      // V8 folds a top-level `const` into the loops that read it, but not a `var`.
      topLevelVar: false,
      // The root and `ta` have classes of the same name, and one of each pair is renamed in the bundle.
      keepNames: true,
      comments: false,
      // Parsing is most of the import. Only local variables are shortened, so that a stack trace stays readable.
      minify: {
        compress: false,
        mangle: { toplevel: false, keepNames: true },
        codegen: { removeWhitespace: false },
      },
    },
  });
  writeLicences(
    output.flatMap(({ moduleIds }) => moduleIds),
    "dist/THIRD-PARTY-LICENSES.txt",
  );
}
