import { type ErrorCode, NopeekError } from "../../../src/errors.js";
import { show } from "../../../src/wording.js";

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

/** An error that quotes the text from a place on. With `column`, the data lacks that column. */
export function errorAt({ source: { name, text }, at }: Place, reason: string, column?: string): NopeekError {
  const code: ErrorCode = column === undefined ? "INVALID_OPTION" : "MISSING_COLUMN";
  const rest = at < text.length ? show(text.slice(at)) : "the end";
  return new NopeekError(code, `formula ${show(name)}, character ${at + 1}, at ${rest}: ${reason}`, {
    column,
  });
}
