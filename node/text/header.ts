// Finds the names of the columns among the first rows of a text file or a sheet.
import { toIso } from "../cells/date.js";
import { isMissingMark, readNumber } from "../cells/number.js";
import { fold } from "../columns/names.js";
import { counted, fileError } from "../faults.js";

/** How many rows that are not blank are looked at. */
export const HEAD_ROWS = 64;
const YEARS = { from: 1800, to: 2200 };

type Row = readonly string[];
export type CellKind = "blank" | "missing" | "number" | "date" | "word";

export interface Header {
  /** A column without a name has the empty one. */
  readonly names: readonly string[];
  /** How many of the rows come before the data. */
  readonly rowCount: number;
  /** Whether the file itself has no header. */
  readonly isGiven: boolean;
}

export interface HeaderRules {
  readonly fileName: string;
  readonly stated: readonly string[] | undefined;
  /** What an earlier file without a header was given. */
  readonly earlier: readonly string[] | undefined;
}

export function kindOfCell(cell: string): CellKind {
  if (cell === "") return "blank";
  if (isMissingMark(cell)) return "missing";
  if (!Number.isNaN(readNumber(cell, ".")) || !Number.isNaN(readNumber(cell, ","))) return "number";
  return (toIso(cell, "dmy") ?? toIso(cell, "mdy")) === undefined ? "word" : "date";
}

export function findHeader(rows: readonly Row[], { fileName, stated, earlier }: HeaderRules): Header {
  const names = stated ?? earlier;
  if (rows.length === 0 && !names)
    throw fileError(fileName, "it is empty. The first line must name the columns.");
  const quotes = findQuotesHeader(rows);
  if (quotes) return { ...quotes, names: stated ?? quotes.names };

  const at = headerPosition(rows);
  const row = rows[at] ?? [];
  if (names) {
    const repeatsNames = names.every((name, position) => fold(name) === fold(row[position] ?? ""));
    const hasHeader = repeatsNames || (isAllWords(row) && holdsData(rows[at + 1] ?? []));
    if (stated || !hasHeader) {
      const first = hasHeader || !isAllWords(row) ? at : 0;
      requireWidth(names, rows[first], fileName);
      return { names, rowCount: hasHeader ? at + 1 : first, isGiven: !hasHeader };
    }
  } else if (isData(row, rows[at + 1])) {
    const reason =
      "its first row holds values, not names. Add a header, or name the columns with --names a,b,c.";
    throw fileError(fileName, reason);
  }
  return { names: row, rowCount: at + 1, isGiven: false };
}

function requireWidth(names: Row, row: Row | undefined, fileName: string): void {
  if (!row || (row.length >= names.length && row.slice(names.length).every((cell) => cell === ""))) return;
  throw fileError(fileName, `it has ${counted(row.length, "column")}, but --names gives ${names.length}.`);
}

/** yfinance writes a row of fields and a row of tickers, and then the name of the date on a row of its own. */
function findQuotesHeader(rows: readonly Row[]): Header | undefined {
  const levels = rows.slice(0, 2);
  const fields = levels.find(([label]) => label === "Price");
  const tickers = levels.find(([label]) => label === "Ticker");
  if (!fields || !tickers || !isAllWords(fields)) return undefined;
  const namesIndex = rows.length > 2 && filledCount(rows[2]) === 1 && kindOfCell(rows[2][0]) === "word";
  const hasOneTicker = new Set(tickers.slice(1).filter(Boolean)).size === 1;
  const names = fields.map((field, at) =>
    hasOneTicker || field === "" || !tickers[at] ? field : `${field}_${tickers[at]}`,
  );
  // After reset_index(), the dates have a column without a ticker, and the first only numbers the rows.
  const firstName = /^Date(?:time)?$/.test(fields[1]) && !tickers[1] ? "" : "Date";
  return {
    names: names.with(0, namesIndex ? rows[2][0] : firstName),
    rowCount: namesIndex ? 3 : 2,
    isGiven: false,
  };
}

/** Past the titles, the header is the fullest row of words that has nothing as full above it and data below. */
function headerPosition(rows: readonly Row[]): number {
  const afterTitles = rows.findIndex((row) => !isTitle(row));
  if (afterTitles < 0 || (afterTitles > 0 && !startsTable(rows, afterTitles))) return 0;
  let best = afterTitles;
  let fullest = namedCount(rows[best]);
  for (let at = best + 1; at < rows.length - 1; at++) {
    const count = namedCount(rows[at]);
    if (count > fullest && isAllWords(rows[at]) && holdsData(rows[at + 1])) best = at;
    fullest = Math.max(fullest, count);
  }
  return best;
}

/** One wide row among those of a single column is an error, not the start of a table. */
function startsTable(rows: readonly Row[], at: number): boolean {
  const below = rows.slice(at + 1);
  const isBelowWords = rows.slice(0, at).every((row) => row.length > 1 || kindOfCell(row[0]) === "word");
  return isAllWords(rows[at])
    ? below.length === 0 || below.some((row) => !isTitle(row))
    : isBelowWords && below.length > 0 && !below.every(isTitle);
}

function isTitle(row: Row): boolean {
  return row[0] !== "" && filledCount(row) === 1;
}

function filledCount(row: Row): number {
  return row.filter((cell) => cell !== "").length;
}

/** The first column may be an index without a name. */
function namedCount(row: Row): number {
  return filledCount(row) + (row[0] === "" ? 1 : 0);
}

function isAllWords(row: Row): boolean {
  return row.some((cell) => kindOfCell(cell) === "word") && !holdsData(row);
}

function holdsData(row: Row): boolean {
  return row.some((cell) => ["number", "date"].includes(kindOfCell(cell)));
}

/** Whether a row is like the one below it. Years in order, or positions from 0, can be names all the same. */
function isData(row: Row, next: Row | undefined): boolean {
  const kinds = row.map(kindOfCell);
  if (!holdsData(row)) return false;
  const differs = (kind: CellKind, at: number): boolean => {
    const below = kindOfCell(next?.[at] ?? "");
    return (kind === "word" || kind === "date") && (below === "number" || below === "date") && below !== kind;
  };
  if (kinds.some(differs)) return false;
  const numbers = row.filter((_, at) => kinds[at] === "number");
  if (kinds.includes("date") || numbers.length < 2) return true;
  const arePositions = numbers.every((cell, at) => cell === String(at));
  const areYears = numbers.every(
    (cell, at) =>
      /^\d{4}$/.test(cell) && Number(cell) > Number(numbers[at - 1] ?? YEARS.from) && Number(cell) < YEARS.to,
  );
  // A row of data can count from 0 as well, so positions are believed only after an unnamed index.
  return !((arePositions && row[0] === "") || (areYears && kinds[0] === "word"));
}
