import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { runProgram } from "../../node/command/program.js";

export const BINARY = fileURLToPath(new URL("../../dist/node/bin.js", import.meta.url));

/** A scratch folder with the given files, in which the built command runs. */
export function workspace(files) {
  const folder = mkdtempSync(join(tmpdir(), "nopeek-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (name, content) => {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    write,
    read: (name) => readFileSync(join(folder, name), "utf8"),
    path: (name) => join(folder, name),
    call: (line) => call(folder, line),
    list: () => readdirSync(folder).sort(),
    run: (line) =>
      spawnSync(process.execPath, [BINARY, ...line.split(" ")], {
        cwd: folder,
        encoding: "utf8",
        maxBuffer: 2 ** 28,
      }),
  };
}

/** Runs the command in this process, which is far quicker. Unless the line has -o, `output` is what it wrote. */
async function call(folder, line) {
  const home = process.cwd();
  let stderr = "";
  const spy = vi.spyOn(process.stderr, "write").mockImplementation((text) => {
    stderr += text;
    return true;
  });
  process.chdir(folder);
  try {
    const words = line.includes(" -o ") ? line.split(" ") : [...line.split(" "), "-o", "output"];
    const status = await runProgram(["node", "nopeek", ...words]);
    return { status, stderr, output: existsSync("output") ? readFileSync("output", "utf8") : undefined };
  } finally {
    rmSync("output", { force: true });
    process.chdir(home);
    spy.mockRestore();
  }
}
