import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** The tests run the TypeScript source, which imports the compiled modules of assembly/. */
export function setup() {
  const script = fileURLToPath(new URL("../../scripts/build-wasm.mjs", import.meta.url));
  execFileSync(process.execPath, [script], { stdio: "inherit" });
}
