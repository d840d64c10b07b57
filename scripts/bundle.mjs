// Bundles the entries for Node, which takes about a millisecond to load a module, and there are hundreds. All entries
// are built together and share their chunks, so a program holds one copy of the library.
import { isAbsolute, resolve } from "node:path";
import { build } from "rolldown";
import { PACKAGE_FOLDER, writeLicences } from "./licences.mjs";

const ENTRIES = ["index", "ta", "danfo", "node/index", "node/bin", "node/parallel/thread"];

/** Every import of the library needs these, and Node takes as long to load them as the library itself. */
const BUNDLED = ["jsep", "ml-kmeans", "ml-matrix", "ml-pca", "simple-statistics", "valibot"];

function isExternal(specifier, importer = "") {
  const isFile = specifier.startsWith(".") || isAbsolute(specifier);
  return !(isFile || BUNDLED.includes(specifier) || PACKAGE_FOLDER.test(importer));
}

export async function bundleForNode() {
  const { output } = await build({
    input: Object.fromEntries(ENTRIES.map((entry) => [entry, `./${entry}.ts`])),
    platform: "node",
    tsconfig: "tsconfig.json",
    // Rolldown would shorten `Number.NaN` to the global `NaN`, beside which V8 boxes numbers. `intro` declares this name.
    transform: { target: "es2022", define: { "Number.NaN": "NAN_CONSTANT" } },
    external: isExternal,
    output: {
      dir: "dist",
      sourcemap: true,
      // Less to read and parse: a single letter beyond Latin-1 would double the source's size in memory.
      comments: false,
      minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
      intro: "const NAN_CONSTANT = Number.NaN;",
      chunkFileNames: "chunks/[name].js",
      // V8 folds a top-level `const` into the loops that read it, but not a `var` or an import. So the root entry
      // and all that it imports stay in one chunk.
      topLevelVar: false,
      codeSplitting: { groups: [{ name: "library", test: (id) => resolve(id) === resolve("index.ts") }] },
      // The root and `ta` have classes of the same name, and one of each pair is renamed in the bundle.
      keepNames: true,
    },
  });
  writeLicences(
    output.flatMap(({ moduleIds = [] }) => moduleIds),
    "dist/THIRD-PARTY-LICENSES.txt",
  );
}
