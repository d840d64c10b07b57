import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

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
    list: () => readdirSync(folder).sort(),
    run: (line) =>
      spawnSync(process.execPath, [BINARY, ...line.split(" ")], {
        cwd: folder,
        encoding: "utf8",
        maxBuffer: 2 ** 28,
      }),
  };
}
