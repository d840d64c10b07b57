// The option `into` of `transform` and `update`. Any other second argument, such as the one of `map`, is skipped.
import { NopeekError } from "../errors.js";
import { Frame } from "../frame/frame.js";
import type { Table } from "../frame/table.js";
import { isRecord } from "../records.js";
import { show } from "../wording.js";

export type NumberArray = Float64Array | Float32Array;

export function frameToFill(options: unknown, input: Table): Frame | undefined {
  const into = isRecord(options) ? options.into : undefined;
  if (into === undefined) return undefined;
  if (!(into instanceof Frame))
    throw refusal(`must be a frame that fit or transform returned, but is ${show(into)}.`);
  const memoryOf = (cells: unknown): unknown[] => (ArrayBuffer.isView(cells) ? [cells.buffer] : []);
  const written = new Set(into.names.flatMap((name) => memoryOf(into.column(name))));
  const shared = input.names.find((name) => memoryOf(input.raw(name)).some((memory) => written.has(memory)));
  if (shared === undefined) return into;
  throw refusal(`holds the array of the input's column "${shared}", which would be overwritten.`);
}

export function arrayToFill(options: unknown): NumberArray | undefined {
  const into = isRecord(options) ? options.into : undefined;
  if (into === undefined || into instanceof Float64Array || into instanceof Float32Array) return into;
  throw refusal(`must be a Float64Array or a Float32Array, but is ${show(into)}.`);
}

function refusal(reason: string): NopeekError {
  return new NopeekError("INVALID_CALL", `"into" ${reason}`);
}
