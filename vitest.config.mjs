import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^nopeek$/, replacement: here("index.ts") },
      { find: /^nopeek\/node$/, replacement: here("node/index.ts") },
      { find: /^nopeek\/danfo$/, replacement: here("danfo.ts") },
    ],
  },
  // No test changes a module's state, so files share their imports.
  test: { include: ["test/**/*.test.ts"], isolate: false, testTimeout: 120_000 },
});
