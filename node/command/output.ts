import { systemError } from "../files.js";

export function say(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** Resolves once every chunk has been handed to the system. */
export async function print(chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) {
    const error = await new Promise<unknown>((done) => process.stdout.write(chunk, done));
    if (error) throw systemError("standard output", "write", error);
  }
}

/** Lines with their cells in aligned columns. */
export function alignColumns(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, position) => Math.max(...rows.map((row) => row[position].length)));
  const lines = rows.map((row) => row.map((cell, position) => cell.padEnd(widths[position])).join("  "));
  return lines.map((line) => `${line.trimEnd()}\n`).join("");
}
