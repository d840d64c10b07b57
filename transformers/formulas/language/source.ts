import { type ErrorCode, NopeekError } from "../../../src/errors.js";

const SHOWN_ON_EACH_SIDE = 40;

/** One formula as the user wrote it. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

export interface Place {
  readonly source: Source;
  /** A position in the text, from 0. */
  readonly at: number;
}

/** An error that shows the text around a place, with a mark under it. With `column`, the data lacks that column. */
export function errorAt({ source: { name, text }, at }: Place, reason: string, column?: string): NopeekError {
  const from = Math.max(0, at - SHOWN_ON_EACH_SIDE);
  const to = at + SHOWN_ON_EACH_SIDE;
  const before = `${from > 0 ? "…" : ""}${text.slice(from, at)}`;
  const excerpt = `${before}${text.slice(at, to)}${to < text.length ? "…" : ""}`.replace(/[\s\p{Cc}]/gu, " ");
  const code: ErrorCode = column === undefined ? "INVALID_OPTION" : "MISSING_COLUMN";
  const heading = `formula ${JSON.stringify(name)}, character ${at + 1}: ${reason}`;
  return new NopeekError(code, `${heading}\n  ${excerpt}\n  ${" ".repeat(before.length)}^`, { column });
}
