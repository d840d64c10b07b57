// A page's script as a user's bundler makes it: minified, from the built package, found by its name.
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { build } from "rolldown";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

function withEsbuild(source) {
  const stdin = { contents: source, resolveDir: ROOT };
  return buildSync({ stdin, bundle: true, minify: true, format: "iife", write: false }).outputFiles[0].text;
}

/** Rolldown is Vite's bundler. */
async function withRolldown(source) {
  const input = `${ROOT}page.js`;
  const page = {
    name: "page",
    resolveId: (id) => (id === input ? id : null),
    load: (id) => (id === input ? source : null),
  };
  const output = { minify: true, format: "iife" };
  return (await build({ input, plugins: [page], platform: "browser", write: false, output })).output[0].code;
}

const BUNDLERS = { esbuild: withEsbuild, Rolldown: withRolldown };

/** A script that sets the global `Indicator` to one class, such as "Rolling" or "ta.BollingerBands". */
export async function bundleOne({ bundler, entry, type }) {
  const imported = entry === "nopeek/ta" ? "* as ta" : `{ ${type.split(".")[0]} }`;
  return BUNDLERS[bundler](`import ${imported} from "${entry}"; globalThis.Indicator = ${type};`);
}
