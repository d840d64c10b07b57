// Compiles the package into a clean dist/: modules and types in dist/modules/, and beside it the bundle for Node.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { bundleForNode } from "./bundle.mjs";
import { buildReportPage } from "./report-page.mjs";

await import("./build-wasm.mjs");
rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync("tsc", { stdio: "inherit", shell: true });
if (status !== 0) process.exit(status ?? 1);
await bundleForNode();
chmodSync("dist/node/bin.js", 0o755);
await buildReportPage();
await import("./pipeline-schema.mjs");
