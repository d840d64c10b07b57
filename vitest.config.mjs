import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** These need a redis-server, so they run only with `--mode queue`. */
const QUEUE_TESTS = "test/queue/**/*.test.ts";

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^nopeek$/, replacement: here("index.ts") },
      { find: /^nopeek\/node$/, replacement: here("node/index.ts") },
      { find: /^nopeek\/danfo$/, replacement: here("danfo.ts") },
    ],
  },
  // No test changes a module's state, so files share their imports.
  test: {
    include: [mode === "queue" ? QUEUE_TESTS : "test/**/*.test.ts"],
    exclude: mode === "queue" ? [] : [QUEUE_TESTS],
    isolate: false,
    testTimeout: 120_000,
  },
}));
