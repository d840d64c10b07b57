// Joins a block of cells into lines of CSV or JSON Lines. node/formats/line-block.ts lays out the memory.
import { writeNumber } from "./shared/write-number";

const LINE_FEED: u8 = 10;
const QUOTE: u8 = 34;
const COMMA: u8 = 44;
const OPENING_BRACE: u8 = 123;
const CLOSING_BRACE: u8 = 125;
const NULL_TEXT = memory.data<u8>([110, 117, 108, 108]);

/**
 * A column is the span of its label, the address of its cells, the bytes from one cell to the next, the address of
 * its texts, and whether it has any. A cell is a double, or a span: the start and the end of its text, as distances
 * from that address. Where each text starts as the one before it ends, the spans overlap.
 */
const COLUMN_BYTES: usize = 24;

let columns: usize = 0;
let columnsEnd: usize = 0;
let labels: usize = 0;
let nextRow: i32 = 0;

export function startBlock(columnsAddress: usize, width: i32, labelsAddress: usize): void {
  columns = columnsAddress;
  columnsEnd = columnsAddress + COLUMN_BYTES * width;
  labels = labelsAddress;
  nextRow = 0;
}

export function rowsWritten(): i32 {
  return nextRow;
}

function cellOf(column: usize, row: i32): usize {
  return load<u32>(column, 8) + load<u32>(column, 12) * row;
}

function isMissing(value: f64): bool {
  return !(abs(value) >= 0);
}

function holdsText(column: usize): bool {
  return load<u32>(column, 20) !== 0;
}

function textsOf(column: usize): usize {
  return load<u32>(column, 16);
}

/** It may scribble on the 16 bytes after its end. */
function writeSpan(at: usize, texts: usize, span: usize): usize {
  const start = texts + load<u32>(span);
  const length = load<u32>(span, 4) - load<u32>(span);
  for (let done: u32 = 0; done < length; done += 16) v128.store(at + done, v128.load(start + done));
  return at + length;
}

function writeByte(at: usize, code: u8): usize {
  store<u8>(at, code);
  return at + 1;
}

function writeCsvLine(start: usize, row: i32): usize {
  if (columns === columnsEnd) return writeByte(start, LINE_FEED);
  let at = start;
  for (let column = columns; column < columnsEnd; column += COLUMN_BYTES) {
    const cell = cellOf(column, row);
    if (holdsText(column)) at = inline.always(writeSpan(at, textsOf(column), cell));
    else if (!isMissing(load<f64>(cell))) at = writeNumber(at, load<f64>(cell));
    at = writeByte(at, COMMA);
  }
  if (at - start === (columnsEnd - columns) / COLUMN_BYTES) {
    // Readers skip a blank row, so a row of missing values starts with "".
    memory.fill(start, QUOTE, 2);
    memory.fill(start + 2, COMMA, at - start);
    at += 2;
  }
  return writeByte(at - 1, LINE_FEED);
}

function writeJsonLine(start: usize, row: i32): usize {
  let at = writeByte(start, OPENING_BRACE);
  for (let column = columns; column < columnsEnd; column += COLUMN_BYTES) {
    const cell = cellOf(column, row);
    at = writeSpan(at, labels, column);
    if (holdsText(column)) at = writeSpan(at, textsOf(column), cell);
    else if (abs(load<f64>(cell)) <= f64.MAX_VALUE) at = writeNumber(at, load<f64>(cell));
    else {
      store<u32>(at, load<u32>(NULL_TEXT));
      at += 4;
    }
  }
  return writeByte(writeByte(at, CLOSING_BRACE), LINE_FEED);
}

/** Goes on up to `rowCount`, or until it has written `enough` bytes. Returns how many it wrote. */
export function writeLines(out: usize, rowCount: i32, enough: i32, isJson: bool): i32 {
  let at = out;
  let row = nextRow;
  for (; row < rowCount && i32(at - out) < enough; row++)
    at = isJson ? writeJsonLine(at, row) : writeCsvLine(at, row);
  nextRow = row;
  return i32(at - out);
}
