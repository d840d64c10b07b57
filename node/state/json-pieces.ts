// JSON that is too long for one string, written and read a piece at a time.
import { DEEPEST_JSON } from "../../src/state/json.js";

const NUMBER_LENGTH = 12;
const [QUOTE, BACKSLASH, COMMA] = [34, 92, 44];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];
/** The start of a member whose value is a list or an object. */
const OPENING = { item: /^\s*()([[{])/, member: /^\s*("[^"\\]*(?:\\.[^"\\]*)*")\s*:\s*([[{])/ };

/** The text of `JSON.stringify` for plain data, in pieces of about this length at most. */
export function* jsonPieces(value: unknown, length: number): Generator<string> {
  if (typeof value !== "object" || value === null || lengthOf(value, length) <= length)
    return yield JSON.stringify(value);
  if (Array.isArray(value)) return yield* listPieces(value, length);
  let separator = "";
  yield "{";
  for (const [name, member] of Object.entries(value)) {
    if (member === undefined) continue;
    yield `${separator}${JSON.stringify(name)}:`;
    yield* jsonPieces(member, length);
    separator = ",";
  }
  yield "}";
}

function* listPieces(items: readonly unknown[], length: number): Generator<string> {
  yield "[";
  for (let start = 0, end = 0; start < items.length; start = end) {
    for (let room = length; end < items.length; end++) {
      room -= lengthOf(items[end], room);
      if (room < 0) break;
    }
    if (start > 0) yield ",";
    if (end > start) yield JSON.stringify(items.slice(start, end)).slice(1, -1);
    else yield* jsonPieces(items[end++] ?? null, length);
  }
  yield "]";
}

/** Roughly that of a value's text. It stops counting once it is past `enough`. */
function lengthOf(value: unknown, enough: number): number {
  if (typeof value === "string") return value.length + 3;
  if (typeof value !== "object" || value === null) return NUMBER_LENGTH;
  const parts: readonly unknown[] = Array.isArray(value) ? value : Object.values(value);
  let total = parts === value ? 3 : 3 + NUMBER_LENGTH * parts.length;
  for (let at = 0; at < parts.length && total <= enough; at++) total += lengthOf(parts[at], enough - total);
  return total;
}

/** What `JSON.parse` gives for the chunks joined, holding about this length of text at a time. */
export async function parsePieces(chunks: AsyncIterable<string>, length: number): Promise<unknown> {
  const reader = new PieceReader(chunks[Symbol.asyncIterator](), length);
  return reader.readAll();
}

class PieceReader {
  /** What has been read and not yet parsed. */
  private text = "";
  private hasEnded = false;

  constructor(
    private readonly chunks: AsyncIterator<string>,
    private readonly length: number,
  ) {}

  async readAll(): Promise<unknown> {
    await this.fill(this.length);
    const opening = this.hasEnded ? null : OPENING.item.exec(this.text);
    if (!opening) {
      await this.fill(Number.POSITIVE_INFINITY);
      return JSON.parse(this.text);
    }
    this.text = this.text.slice(opening[0].length);
    const value = await this.readMembers(opening[2] === "[", 0);
    if ((await this.takeMark()) !== "") throw new SyntaxError("more follows its end");
    return value;
  }

  /** From just inside a bracket to just past its partner. Members that fit in a piece are parsed together. */
  private async readMembers(isList: boolean, depth: number): Promise<unknown> {
    if (depth > DEEPEST_JSON) throw new SyntaxError(`it is nested over ${DEEPEST_JSON} deep`);
    const [open, close] = isList ? "[]" : "{}";
    const items: unknown[] = [];
    const entries: [string, unknown][] = [];
    for (let mark = open, length = this.length; mark !== close; ) {
      await this.fill(length);
      const end = endOfMembers(this.text);
      const opening = end < 0 ? OPENING[isList ? "item" : "member"].exec(this.text) : null;
      if (end >= 0) {
        const members = this.text.slice(0, end);
        const isEmptyWhole = mark === open && this.text[end] === close;
        if (members.trim() === "" && !isEmptyWhole) throw new SyntaxError("a value is missing");
        const parsed = JSON.parse(open + members + close);
        if (isList) for (const item of parsed) items.push(item);
        else for (const entry of Object.entries(parsed)) entries.push(entry);
        this.text = this.text.slice(end);
      } else if (opening) {
        this.text = this.text.slice(opening[0].length);
        const value = await this.readMembers(opening[2] === "[", depth + 1);
        if (isList) items.push(value);
        else entries.push([JSON.parse(opening[1]), value]);
      } else {
        if (this.hasEnded) throw new SyntaxError("it ends too soon");
        length = 2 * this.text.length;
        continue;
      }
      length = this.length;
      mark = await this.takeMark();
      if (mark !== "," && mark !== close)
        throw new SyntaxError(mark === "" ? "it ends too soon" : `expected "," or "${close}"`);
    }
    return isList ? items : Object.fromEntries(entries);
  }

  /** The next character that is not white space; empty at the end. */
  private async takeMark(): Promise<string> {
    for (;;) {
      const at = this.text.search(/[^ \t\r\n]/);
      const mark = this.text.charAt(at);
      this.text = at < 0 ? "" : this.text.slice(at + 1);
      if (at >= 0 || this.hasEnded) return mark;
      await this.fill(this.length);
    }
  }

  private async fill(length: number): Promise<void> {
    while (this.text.length < length && !this.hasEnded) {
      const next = await this.chunks.next();
      if (next.done) this.hasEnded = true;
      else this.text += next.value;
    }
  }
}

/** The closing bracket of the members that a text starts with, or else the last comma between them, or -1. */
function endOfMembers(text: string): number {
  let lastComma = -1;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++)
        if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === COMMA && depth === 0) lastComma = at;
    else if (code === OPEN_LIST || code === OPEN_OBJECT) depth++;
    else if ((code === CLOSE_LIST || code === CLOSE_OBJECT) && depth-- === 0) return at;
  }
  return lastComma;
}
