import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** These need a redis-server or Chromium, so each runs only with its own `--mode`. */
const SET_APART = { queue: "test/queue/**/*.test.ts", browser: "test/browser/**/*.test.ts" };

const SOURCE = new RegExp(
  `^${here(".").replaceAll(/[^\w/]/g, "\\$&")}((?:src|transformers|node)/.+|index|ta|danfo)\\.ts$`,
);

/** With `--mode built`, the tests import the compiled modules. Node loads those itself, and they run much faster. */
const compiledModules = {
  name: "compiled-modules",
  enforce: "pre",
  async resolveId(name, importer) {
    const [, path] = SOURCE.exec((await this.resolve(name, importer))?.id ?? "") ?? [];
    return path && here(`dist/modules/${path}.js`);
  },
};

/**
 * These files go first. A long one that started last would leave the other cores idle, and starting a process costs
 * more the more memory a worker holds.
 */
const FIRST = [
  "catalogue/laws",
  "package/entries",
  "command/",
  "parallel/",
  "package/",
  "catalogue/",
  "docs",
  "files/formats",
  "options/greeks",
  "map/searches",
];

class Sequencer extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => [...FIRST, ""].findIndex((start) => moduleId.includes(`/test/${start}`));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig(({ mode }) => ({
  plugins: mode === "built" ? [compiledModules] : [],
  resolve: {
    alias: [
      { find: /^nopeek$/, replacement: here("index.ts") },
      { find: /^nopeek\/ta$/, replacement: here("ta.ts") },
      { find: /^nopeek\/node$/, replacement: here("node/index.ts") },
      { find: /^nopeek\/danfo$/, replacement: here("danfo.ts") },
    ],
  },
  // No test changes a module's state, so files share their imports.
  test: {
    include: [SET_APART[mode] ?? "test/**/*.test.ts"],
    exclude: mode in SET_APART ? [] : Object.values(SET_APART),
    globalSetup: mode === "built" ? [] : "test/support/build-wasm.ts",
    server: { deps: { external: [/\/dist\/modules\//] } },
    // Hundreds of features pass through one engine. Inlining less, V8 spends far less time compiling it again and again.
    execArgv: ["--max-inlined-bytecode-size=120", "--max-inlined-bytecode-size-cumulative=150"],
    // Node parses these at every start, and no test needs them.
    env: { NODE_EXTRA_CA_CERTS: "" },
    sequence: { sequencer: Sequencer },
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
}));
