import type { Cell, Column } from "./cells.js";
import type { Index } from "./table.js";

const ROWS_AT_EACH_END = 5;
const COLUMNS_AT_EACH_END = 4;
const SIGNIFICANT_DIGITS = 6;
const LONGEST_TEXT = 30;
const GAP = -1;

export interface Printable {
  readonly length: number;
  readonly names: readonly string[];
  readonly index: Index | undefined;
  column(name: string): Column;
}

export function printText(frame: Printable): string {
  const grid = previewGrid(frame);
  const widths = grid[0].map((_, position) => Math.max(...grid.map((line) => line[position].length)));
  const lines = grid.map((line) => line.map((text, position) => text.padStart(widths[position])).join("  "));
  return [...lines, caption(frame)].join("\n");
}

export function printHtml(frame: Printable): string {
  const rows = previewGrid(frame).map((line, position) => {
    const tag = position === 0 ? "th" : "td";
    return `<tr>${line.map((text) => `<${tag}>${escapeHtml(text)}</${tag}>`).join("")}</tr>`;
  });
  return `<table>${rows.join("")}</table><p>${caption(frame)}</p>`;
}

function caption({ length, names }: Printable): string {
  return `${length} ${length === 1 ? "row" : "rows"} × ${names.length} ${names.length === 1 ? "column" : "columns"}`;
}

/** The header and the first and last rows, as text. */
function previewGrid(frame: Printable): string[][] {
  const shownColumns = bothEnds(frame.names.length, COLUMNS_AT_EACH_END);
  const header = shownColumns.map((position) => (position === GAP ? "…" : frame.names[position]));
  const body = bothEnds(frame.length, ROWS_AT_EACH_END).map((row) => {
    const label = row === GAP ? "…" : String(frame.index?.[row] ?? row);
    const cells = shownColumns.map((position) =>
      row === GAP || position === GAP ? "…" : cellText(frame.column(frame.names[position])[row]),
    );
    return [label, ...cells];
  });
  return [["", ...header], ...body];
}

function bothEnds(count: number, atEachEnd: number): number[] {
  const run = (from: number, length: number): number[] => Array.from({ length }, (_, step) => from + step);
  if (count <= 2 * atEachEnd + 1) return run(0, count);
  return [...run(0, atEachEnd), GAP, ...run(count - atEachEnd, atEachEnd)];
}

function cellText(cell: Cell): string {
  if (cell instanceof Date) return String(cell.toJSON());
  if (typeof cell === "number") {
    return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(SIGNIFICANT_DIGITS)));
  }
  const text = String(cell).replace(/\p{Cc}/gu, " ");
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
