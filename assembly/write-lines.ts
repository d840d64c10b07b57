// Joins a block of cells into lines of CSV or JSON Lines. node/formats/line-block.ts lays out the memory.
import { writeNumber } from "./shared/write-number";

const LINE_FEED: u8 = 10;
const QUOTE: u8 = 34;
const COMMA: u8 = 44;
const OPENING_BRACE: u8 = 123;
const CLOSING_BRACE: u8 = 125;
const NULL_TEXT = memory.data<u8>([110, 117, 108, 108]);

/** A cell is a double, or a span: the start and the end of its text, as distances from `texts`. */
const CELL_BYTES: usize = 8;
/** A column is the span of its label, the address of its cells, and whether they are spans. */
const COLUMN_BYTES: usize = 16;

let columns: usize = 0;
let columnsEnd: usize = 0;
let texts: usize = 0;
let nextRow: i32 = 0;

export function startBlock(columnsAddress: usize, width: i32, textsAddress: usize): void {
  columns = columnsAddress;
  columnsEnd = columnsAddress + COLUMN_BYTES * width;
  texts = textsAddress;
  nextRow = 0;
}

export function rowsWritten(): i32 {
  return nextRow;
}

function cellOf(column: usize, row: i32): usize {
  return load<u32>(column, 8) + CELL_BYTES * row;
}

function isMissing(value: f64): bool {
  return !(abs(value) >= 0);
}

function holdsText(column: usize): bool {
  return load<u32>(column, 12) !== 0;
}

/** It may scribble on the 16 bytes after its end. */
function writeSpan(at: usize, span: usize): usize {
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
    if (holdsText(column)) at = inline.always(writeSpan(at, cell));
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
    at = writeSpan(at, column);
    if (holdsText(column)) at = writeSpan(at, cell);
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
