import { standardOutput } from "../disk/sink.js";

const CLEAR_LINE = "\r\x1b[K";
const BAR_WIDTH = 30;
const REDRAW_MS = 100;
/** Work that is over sooner shows no bar. */
const QUIET_START_MS = 500;

let isBarShown = false;

export function say(message: string): void {
  clearProgress();
  // A file's own text must not steer the terminal.
  process.stderr.write(`${hidePasswords(message).replace(/\p{Cc}/gu, " ")}\n`);
}

/** A message may quote an argument that stands in the wrong place, and that may be a Redis URL. */
export function hidePasswords(message: string): string {
  const urls = process.argv.flatMap((argument) => /rediss?:\/\/.*(?:@|password=).*/i.exec(argument) ?? []);
  return urls.reduce((text, url) => text.replaceAll(url, "redis://…"), message);
}

export async function print(text: string): Promise<void> {
  await standardOutput.write(text);
}

/** Returns a function that shows a fraction from 0 to 1 as a bar, if standard error is a terminal. */
export function progressBar(label: string, quietUntil = QUIET_START_MS): (share: number) => void {
  let nextDraw = quietUntil;
  return (share) => {
    if (!process.stderr.isTTY || performance.now() < nextDraw) return;
    nextDraw = performance.now() + REDRAW_MS;
    const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    process.stderr.write(`${CLEAR_LINE}${label} [${bar}] ${Math.floor(100 * share)}%`);
    isBarShown = true;
  };
}

export function clearProgress(): void {
  if (isBarShown) process.stderr.write(CLEAR_LINE);
  isBarShown = false;
}

/** Lines with their cells in aligned columns. */
export function alignColumns(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, position) => Math.max(...rows.map((row) => row[position].length)));
  const lines = rows.map((row) => row.map((cell, position) => cell.padEnd(widths[position])).join("  "));
  return lines.map((line) => `${line.trimEnd()}\n`).join("");
}
