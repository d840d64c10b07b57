// The workbook library unpacks every part and fills every gap of a sheet, so both are measured before it runs.
import { inflateRawSync } from "node:zlib";
import { systemCode } from "../faults.js";
import { LIMITS, overLimit } from "../limits.js";

const DIRECTORY_END = Buffer.from("PK\x05\x06", "latin1");
const DEFLATED = 8;
/** The address of a cell that is not empty. */
const FILLED_CELL = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>]*(?<!\/)>/g;

export function checkWorkbookBytes(size: number, fileName: string): void {
  if (size > LIMITS.wholeBytes)
    throw overLimit(fileName, "after decompression it has", LIMITS.wholeBytes, "bytes");
}

/** Walks the directory of the zip archive. The offsets are those of its specification. */
export function checkWorkbookSize(zip: Buffer, fileName: string): void {
  const end = zip.lastIndexOf(DIRECTORY_END);
  if (end < 0) throw new Error("its directory is missing");
  let entry = zip.readUInt32LE(end + 16);
  let bytes = 0;
  let cells = 0;
  for (let left = zip.readUInt16LE(end + 10); left > 0; left--) {
    const size = zip.readUInt32LE(entry + 24);
    bytes += size;
    checkWorkbookBytes(bytes, fileName);
    const part = zip.readUInt32LE(entry + 42);
    const stored = zip.subarray(part + 30 + zip.readUInt16LE(part + 26) + zip.readUInt16LE(part + 28));
    const content =
      zip.readUInt16LE(entry + 10) === DEFLATED ? inflate(stored, size) : stored.subarray(0, size);
    cells += spannedCells(content.toString("latin1"));
    if (cells > LIMITS.workbookCells)
      throw overLimit(fileName, "its sheets span", LIMITS.workbookCells, "cells");
    entry += 46 + zip.readUInt16LE(entry + 28) + zip.readUInt16LE(entry + 30) + zip.readUInt16LE(entry + 32);
  }
}

function inflate(stored: Buffer, claimedSize: number): Buffer {
  try {
    return inflateRawSync(stored, { maxOutputLength: claimedSize + 1 });
  } catch (error) {
    throw systemCode(error) === "ERR_BUFFER_TOO_LARGE" ? new Error("a part is larger than it claims") : error;
  }
}

function spannedCells(xml: string): number {
  let rows = 0;
  let columns = 0;
  for (const [, letters, row] of xml.matchAll(FILLED_CELL)) {
    const column = [...letters].reduce((number, letter) => 26 * number + Number.parseInt(letter, 36) - 9, 0);
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, column);
  }
  return rows * columns;
}
