import type { Cell } from "../../index.js";
import { fileError, readText } from "../files.js";
import { type CsvText, splitCsv } from "./split.js";

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const NO_NUMBER = /^(?:|na|n\/a|#n\/a|nan|null|none|[+-]?inf(?:inity)?)$/i;
const WHOLE_NUMBER = /^[+-]?\d+$/;

export function readCsv(path: string): CsvText {
  const csv = splitCsv(readText(path), path);
  const header = csv.header.map((name) => name.trim());
  const repeated = header.find((name, position) => header.indexOf(name) !== position);
  if (repeated !== undefined) throw fileError(path, `two columns are called "${repeated}". Rename one.`);
  if (header.length === 1 && /[;\t|]/.test(header[0])) {
    throw fileError(path, "its cells are not separated by commas. Save it as comma-separated CSV.");
  }
  return { ...csv, header };
}

/** How each column is to be read, where the feature says so. */
export type Kinds = ReadonlyMap<string, "number" | "text">;

export function typeColumns({ header, columns }: CsvText, kinds: Kinds): Record<string, Cell[]> {
  return Object.fromEntries(
    header.map((name, position) => [name, typeColumn(columns[position], kinds.get(name))]),
  );
}

/** Stray text among numbers stays text, so that a feature that reads the column names its row. */
function typeColumn(texts: readonly string[], kind: "number" | "text" | undefined): Cell[] {
  const asText = (): Cell[] => texts.map((text) => text.trim() || null);
  if (kind === "text" || (kind === undefined && texts.some(isIdentifier))) return asText();
  const cells = texts.map(typeCell);
  const numbersAhead = cells.reduce((lead: number, cell) => lead + weightOf(cell), 0);
  return kind === "number" || numbersAhead >= 0 ? cells : asText();
}

function typeCell(text: string): Cell {
  const trimmed = text.trim();
  if (NUMBER.test(trimmed)) return Number(trimmed);
  return NO_NUMBER.test(trimmed) ? null : trimmed;
}

function weightOf(cell: Cell): number {
  if (cell === null) return 0;
  return typeof cell === "number" ? 1 : -1;
}

/** Digits that a number would not give back: `007`, or a whole number beyond 2^53 that is no double's own text. */
function isIdentifier(text: string): boolean {
  if (text.length < 2 || (text[0] !== "0" && text.length < 16) || !WHOLE_NUMBER.test(text)) return false;
  return text[0] === "0" || String(Number(text)) !== text;
}
