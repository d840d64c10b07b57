import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** These need a redis-server or Chromium, so each runs only with its own `--mode`. */
const SET_APART = { queue: "test/queue/**/*.test.ts", browser: "test/browser/**/*.test.ts" };

export default defineConfig(({ mode }) => ({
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
    globalSetup: "test/support/build-wasm.ts",
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
}));
