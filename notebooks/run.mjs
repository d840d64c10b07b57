// Executes every notebook, or those named, and fails on an error. With --save it keeps the new outputs.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const folder = dirname(fileURLToPath(import.meta.url));
const { values, positionals } = parseArgs({ options: { save: { type: "boolean" } }, allowPositionals: true });
const notebooks =
  positionals.length > 0 ? positionals : readdirSync(folder).filter((name) => name.endsWith(".ipynb"));

/** A kernel that only this run knows of, so that nothing is installed for the user. */
function writeKernel(jupyterPath) {
  const deno = createRequire(import.meta.url).resolve("deno/bin.cjs");
  const argv = [process.execPath, deno, "jupyter", "--kernel", "--conn", "{connection_file}"];
  mkdirSync(join(jupyterPath, "kernels", "deno"), { recursive: true });
  const kernel = { argv, display_name: "Deno", language: "typescript" };
  writeFileSync(join(jupyterPath, "kernels", "deno", "kernel.json"), JSON.stringify(kernel));
}

/** Returns what went wrong, if anything. */
function execute(name, scratch) {
  const settings = ["timeout=600", "startup_timeout=120", "record_timing=False"];
  const { status, error } = spawnSync(
    "jupyter-nbconvert",
    [
      "--to=notebook",
      "--execute",
      `--output-dir=${scratch}`,
      ...settings.map((each) => `--ExecutePreprocessor.${each}`),
      name,
    ],
    {
      cwd: folder,
      stdio: "inherit",
      env: {
        ...process.env,
        JUPYTER_PATH: scratch,
        NO_COLOR: "1",
        NODE_NO_WARNINGS: "1",
        DENO_NO_UPDATE_CHECK: "1",
      },
    },
  );
  if (error) return `${error.message}. Is jupyter-nbconvert installed?`;
  if (status !== 0) return "a cell failed.";
  const text = readFileSync(join(scratch, name), "utf8");
  if ([dirname(folder), homedir()].some((path) => text.includes(`${path}/`)))
    return "an output shows a local path.";
  if (!values.save) return;
  if (JSON.parse(text).cells.some(hasLostOutput))
    return "the kernel lost an output, so nothing is saved. Run it again.";
  writeFileSync(join(folder, name), text);
}

function hasLostOutput({ source, outputs }) {
  const has = (type) => outputs.some(({ output_type }) => output_type === type);
  const calls = (pattern) => outputs !== undefined && pattern.test(source.join(""));
  return (calls(/await (show|plot)\(/) && !has("display_data")) || (calls(/console\.log/) && !has("stream"));
}

const scratch = mkdtempSync(join(tmpdir(), "nopeek-notebooks-"));
try {
  writeKernel(scratch);
  for (const name of notebooks) {
    const fault = execute(name, scratch);
    console.log(`${name}: ${fault ?? "ok"}`);
    if (fault) process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
