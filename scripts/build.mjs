// Compiles the package into a clean dist/: modules and types in dist/modules/, and beside it the bundle for Node.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, copyFileSync, rmSync } from "node:fs";
import { bundleForNode } from "./bundle.mjs";
import { buildReportPage } from "./report-page.mjs";

await import("./build-wasm.mjs");
rmSync("dist", { recursive: true, force: true });

// The bundles are made from the source, so they need not wait for the compiler.
const compiled = once(spawn("tsc", { stdio: "inherit", shell: true }), "exit");
try {
  await bundleForNode();
  chmodSync("dist/node/bin.js", 0o755);
  copyFileSync("node/parallel/thread-loader.cjs", "dist/node/parallel/thread-loader.cjs");
  await buildReportPage();
  await import("./pipeline-schema.mjs");
} finally {
  const [status] = await compiled;
  if (status !== 0) process.exit(status ?? 1);
}
