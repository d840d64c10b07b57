import type { Cell, Frame } from "../../index.js";

const ROWS_PER_CHUNK = 2000;

/** A frame as CSV. Every number reads back with the same bits, and a missing value is an empty cell. */
export function* csvChunks(frame: Frame): Generator<string> {
  const columns = frame.names.map((name) => frame.column(name));
  yield `${frame.names.map(cellText).join(",")}\n`;
  for (let start = 0; start < frame.length; start += ROWS_PER_CHUNK) {
    let chunk = "";
    for (let row = start; row < Math.min(frame.length, start + ROWS_PER_CHUNK); row++) {
      // Many readers skip a blank line, so a lone missing cell is written as "".
      chunk += `${columns.map((cells) => cellText(cells[row])).join(",") || '""'}\n`;
    }
    yield chunk;
  }
}

function cellText(cell: Cell): string {
  if (typeof cell === "number") {
    if (Number.isNaN(cell)) return "";
    return Object.is(cell, -0) ? "-0" : String(cell);
  }
  const text = cell instanceof Date ? cell.toISOString() : String(cell ?? "");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
