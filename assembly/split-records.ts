// Splits RFC 4180 text in UTF-8 into cells, and reads each. node/text/split.ts lays out the memory.
import { finishList, numberOfText, startList, UNLISTED } from "./shared/distinct-texts";
import { readCell, Shape } from "./shared/read-cell";

const TAB: u8 = 9;
const LINE_FEED: u8 = 10;
const CARRIAGE_RETURN: u8 = 13;
const SPACE: u8 = 32;
const QUOTE: u8 = 34;

enum Outcome {
  done = 0,
  full = 1,
  unclosedQuote = 2,
  textAfterQuote = 3,
  longCell = 4,
}

/** Its one to three bytes, the first lowest. */
let delimiter: u32 = 0;
let delimiterMask: u32 = 0;
let delimiterLength: usize = 0;
let longestCell: usize = 0;

// Where the results go: the arrays of `Records`.
let values: usize = 0;
let bounds: usize = 0;
let shapes: usize = 0;
let firsts: usize = 0;
let lines: usize = 0;
let capacity: i32 = 0;

let records: i32 = 0;
let rest: usize = 0;
/** Of the latest quoted cell. */
let innerLineBreaks: i32 = 0;

export function setRules(delimiterBytes: u32, delimiterByteCount: i32, mostCharacters: i32): void {
  delimiter = delimiterBytes;
  delimiterLength = delimiterByteCount;
  delimiterMask = (1 << (8 * delimiterByteCount)) - 1;
  longestCell = mostCharacters;
}

export function setCellTargets(valuesAt: usize, boundsAt: usize, shapesAt: usize, mostCells: i32): void {
  values = valuesAt;
  bounds = boundsAt;
  shapes = shapesAt;
  capacity = mostCells;
}

export function setRecordTargets(firstsAt: usize, linesAt: usize): void {
  firsts = firstsAt;
  lines = linesAt;
}

export function recordCount(): i32 {
  return records;
}

export function restAddress(): usize {
  return rest;
}

function isDelimiter(at: usize): bool {
  return (load<u32>(at) & delimiterMask) === delimiter;
}

function isLineEnd(at: usize): bool {
  return load<u8>(at) === LINE_FEED || load<u8>(at) === CARRIAGE_RETURN;
}

function skipSpaces(from: usize): usize {
  let at = from;
  while ((load<u8>(at) === SPACE || load<u8>(at) === TAB) && !isDelimiter(at)) at++;
  return at;
}

function cellEnd(from: usize): usize {
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const lineEnds = v128.or(
      i8x16.eq(bytes, i8x16.splat(LINE_FEED)),
      i8x16.eq(bytes, i8x16.splat(CARRIAGE_RETURN)),
    );
    const stops = i8x16.bitmask(v128.or(lineEnds, i8x16.eq(bytes, i8x16.splat(i8(delimiter)))));
    if (stops === 0) {
      at += 16;
      continue;
    }
    at += ctz(stops);
    // Other letters may start as a long delimiter does.
    if (delimiterLength === 1 || isLineEnd(at) || isDelimiter(at)) return at;
    at++;
  }
}

/** `end` if there is none. */
function closingQuote(from: usize, end: usize): usize {
  innerLineBreaks = 0;
  for (let at = from; at < end; at++) {
    const code = load<u8>(at);
    if (code > QUOTE) continue;
    if (code === LINE_FEED || (code === CARRIAGE_RETURN && load<u8>(at + 1) !== LINE_FEED)) innerLineBreaks++;
    if (code !== QUOTE) continue;
    if (load<u8>(at + 1) !== QUOTE) return at;
    at++;
  }
  return end;
}

/** Python on Windows ends a line with two returns and a feed, unless it is told not to. */
function afterLineEnd(at: usize): usize {
  if (load<u8>(at) === LINE_FEED) return at + 1;
  if (load<u8>(at + 1) === LINE_FEED) return at + 2;
  return load<u8>(at + 1) === CARRIAGE_RETURN && load<u8>(at + 2) === LINE_FEED ? at + 3 : at + 1;
}

/** As JavaScript counts them: a letter of four bytes is two. */
function characterCount(start: usize, end: usize): usize {
  let count: usize = 0;
  for (let at = start; at < end; at++)
    count += usize((load<u8>(at) & 0xc0) !== 0x80) + usize(load<u8>(at) >= 0xf0);
  return count;
}

/** The text must be followed by spare bytes, which it changes. */
export function split(text: usize, length: i32, isLast: bool, mostRecords: i32): i32 {
  // Blank lines at the end wait for the next piece, which tells whether the file ends with them.
  let textEnd = text + length;
  while (textEnd > text && isLineEnd(textEnd - 1)) textEnd--;
  // This stops every search, so that none has to watch for the end.
  store<u16>(textEnd, LINE_FEED);
  store<i32>(firsts, 0);
  store<i32>(lines, 0);
  records = 0;
  rest = text;
  let cell = 0;
  let line = 0;

  while (rest < textEnd && records < mostRecords) {
    let at = rest;
    while (true) {
      let start = inline.always(skipSpaces(at));
      let end = start;
      if (load<u8>(start) === QUOTE) {
        end = closingQuote(++start, textEnd);
        if (end === textEnd && isLast) return Outcome.unclosedQuote;
        line += innerLineBreaks;
        at = end === textEnd ? end : skipSpaces(end + 1);
      } else {
        at = inline.always(cellEnd(start));
        end = at;
        while (end > start && load<u8>(end - 1) <= SPACE) end--;
      }
      if (end - start > longestCell && characterCount(start, end) > longestCell) return Outcome.longCell;
      if (cell === capacity) return Outcome.full;
      store<u32>(bounds + 8 * cell, start - text);
      store<u32>(bounds + 8 * cell, end - text, 4);
      cell++;
      if (!isDelimiter(at)) break;
      at += delimiterLength;
    }

    if (at === textEnd && !isLast) break;
    if (!inline.always(isLineEnd(at))) return Outcome.textAfterQuote;
    rest = inline.always(afterLineEnd(at));
    records++;
    store<i32>(firsts + 4 * records, cell);
    store<i32>(lines + 4 * records, ++line);
  }
  return Outcome.done;
}

function placeInList(start: usize, end: usize): f64 {
  const isQuoted = load<u8>(end) === QUOTE && !isDelimiter(end);
  const place = numberOfText(start, end - start, isQuoted);
  return place === UNLISTED ? f64.NaN : f64(place);
}

/** Gives the cells of the finished records their shapes and values. Returns where the list of texts ends. */
export function readCells(text: usize, list: usize, slots: usize): usize {
  startList(list, slots);
  const cellCount = load<i32>(firsts + 4 * records);
  for (let cell = 0; cell < cellCount; cell++) {
    const start = text + load<u32>(bounds + 8 * cell);
    const end = text + load<u32>(bounds + 8 * cell, 4);
    const target = values + 8 * cell;
    const shape = start === end ? Shape.blank : inline.always(readCell(start, end, target));
    if (shape <= Shape.other) store<f64>(target, shape === Shape.blank ? f64.NaN : placeInList(start, end));
    store<u8>(shapes + cell, shape);
  }
  return finishList();
}

// Where `gatherColumn` puts a column.
let columnValues: usize = 0;
let columnShapes: usize = 0;
let shapeCounts: usize = 0;
let offsets: usize = 0;

export function setColumnTargets(valuesAt: usize, shapesAt: usize, countsAt: usize, offsetsAt: usize): void {
  columnValues = valuesAt;
  columnShapes = shapesAt;
  shapeCounts = countsAt;
  offsets = offsetsAt;
}

/**
 * Brings together the cells that lie `position` after each of `rowFirsts`, and adds to the counts of their shapes.
 * The bytes of its numbers follow their offsets. Returns whether a cell that is not blank has no value yet.
 */
export function gatherColumn(text: usize, rowFirsts: usize, rowCount: i32, position: i32): bool {
  const numerals = offsets + 4 * (rowCount + 1);
  let size: u32 = 0;
  let isUnfinished = false;
  store<u32>(offsets, 0);
  for (let row = 0; row < rowCount; row++) {
    const cell = load<i32>(rowFirsts + 4 * row) + position;
    const shape = i32(load<u8>(shapes + cell));
    const value = load<f64>(values + 8 * cell);
    store<f64>(columnValues + 8 * row, value);
    store<u8>(columnShapes + row, shape);
    const count = shapeCounts + 4 * usize(shape);
    store<i32>(count, load<i32>(count) + 1);
    if (!(abs(value) >= 0) && shape !== Shape.blank) isUnfinished = true;
    if (shape > Shape.other) {
      const start = load<u32>(bounds + 8 * cell);
      const length = load<u32>(bounds + 8 * cell, 4) - start;
      for (let done: u32 = 0; done < length; done += 16)
        v128.store(numerals + size + done, v128.load(text + start + done));
      size += length;
    }
    store<u32>(offsets + 4 * row, size, 4);
  }
  return isUnfinished;
}
