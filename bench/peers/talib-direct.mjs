import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** TA-Lib's own nanoseconds a row, by name, into `reused` arrays and into `fresh` ones. Empty, with a notice, where the C program cannot be built. */
export function timeTalibDirectly({ close, high = close, low = close, volume = close }, period) {
  const library = here("../node_modules/talib/src/lib");
  const program = here("../build/talib-direct");
  try {
    mkdirSync(here("../build"), { recursive: true });
    const archive = `${library}/lib/libta_libc_csr.a`;
    execFileSync("cc", [
      "-O2",
      `-I${library}/include`,
      here("talib-direct.c"),
      archive,
      "-lm",
      "-o",
      program,
    ]);
  } catch (error) {
    console.log(`TA-Lib's C is left out, because it could not be built: ${error.message.split("\n")[0]}`);
    return {};
  }
  const report = execFileSync(program, [String(close.length), String(period)], {
    input: Buffer.concat([close, high, low, volume].map((column) => Buffer.from(column.buffer))),
  });
  const lines = String(report).trim().split("\n");
  const entry = ([name, reused, fresh]) => [name, { reused: Number(reused), fresh: Number(fresh) }];
  return Object.fromEntries(lines.map((line) => entry(line.split(" "))));
}
