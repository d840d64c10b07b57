import { getHeapStatistics } from "node:v8";
import type { NopeekError } from "../index.js";
import { fileError, withCommas } from "./faults.js";

const MEBIBYTE = 2 ** 20;
const USABLE_SHARE_OF_HEAP = 0.8;

/** Each lies well above real use. The page on files lists them. */
export const LIMITS = {
  columns: 100_000,
  cellLength: 1_000_000,
  rowLength: 16_000_000,
  window: 10_000_000,
  /** A Map takes 16.7 million keys. At about 600 bytes of state each, these are 6 GB. */
  groups: 10_000_000,
  /** Of a file that has to be sorted. */
  sortedCells: 50_000_000,
  /** Of what is read in one piece: a JSON file, a workbook, a column of a row group or an Arrow batch. */
  wholeBytes: 500 * MEBIBYTE,
  /** The characters of a saved state that are written or parsed at a time. The whole has no limit. */
  jsonPiece: 4 * MEBIBYTE,
  rowGroupCells: 200_000_000,
  workbookCells: 50_000_000,
  /** Gzipped text may grow to the greater of these bytes and this many times its size. */
  gunzippedBytes: 256 * MEBIBYTE,
  gunzipRatio: 200,
} as const;

/** `what` completes "more than 1,000 …". */
export function overLimit(place: string, subject: string, limit: number, what: string): NopeekError {
  return fileError(place, `${subject} more than ${withCommas(limit)} ${what}, which is the limit.`);
}

export function checkColumnCount(count: number, place: string): void {
  if (count > LIMITS.columns) throw overLimit(place, "it has", LIMITS.columns, "columns");
}

export function checkGroupCount(count: number, place: string): void {
  if (count > LIMITS.groups) throw overLimit(place, "there are", LIMITS.groups, "groups");
}

export function longCell(place: string): NopeekError {
  return overLimit(place, "a cell has", LIMITS.cellLength, "characters");
}

/** Refuses in words, shortly before Node would abort. `comingBytes` are what the next piece of work will take. */
export function checkMemory(place: string, comingBytes = 0): void {
  const heap = getHeapStatistics();
  if (heap.used_heap_size + comingBytes < USABLE_SHARE_OF_HEAP * heap.heap_size_limit) return;
  const limit = withCommas(Math.round(heap.heap_size_limit / MEBIBYTE));
  throw fileError(
    place,
    `the work needs more than Node's limit of ${limit} MB. Use fewer rows, or set NODE_OPTIONS=--max-old-space-size=<MB>.`,
  );
}
