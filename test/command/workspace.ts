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
    invoke: (line) => invoke(folder, line.split(" ")),
    run: (line) =>
      spawnSync(process.execPath, [BINARY, ...line.split(" ")], {
        cwd: folder,
        encoding: "utf8",
        maxBuffer: 2 ** 28,
      }),
  };
}

/** Runs the command in this process, which is far quicker than `run`. */
export async function invoke(folder, words) {
  const home = process.cwd();
  const printed = { stdout: "", stderr: "" };
  const spies = Object.keys(printed).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text, done) => {
      printed[stream] += Buffer.from(text).toString();
      done?.();
      return true;
    }),
  );
  spies.push(vi.spyOn(console, "warn").mockImplementation((text) => process.stderr.write(`${text}\n`)));
  process.chdir(folder);
  try {
    const status = await runProgram(["node", "nopeek", ...words]);
    return { status, ...printed };
  } finally {
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

/** `invoke` with an output file. Unless the line has -o, `output` is what it wrote. */
async function call(folder, line) {
  const words = (line.includes(" -o ") ? line : `${line} -o output`).split(" ");
  const { status, stderr } = await invoke(folder, words);
  const path = join(folder, "output");
  const output = existsSync(path) ? readFileSync(path, "utf8") : undefined;
  rmSync(path, { force: true });
  return { status, stderr, output };
}
