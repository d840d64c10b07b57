// Arrow files that are sound, but that the library cannot read. It would misread some, and call the others damaged.
import type { NopeekError } from "../../index.js";
import type { Source } from "../disk/source.js";
import { damagedFile, fileError, messageOf } from "../faults.js";

/** By their numbers in Arrow's schema. */
const UNKNOWN_TYPES = new Map([
  ["22", "RunEndEncoded"],
  ["25", "ListView"],
  ["26", "LargeListView"],
]);
const MESSAGE_HEADER_FIELD = 2;
const SCHEMA_ENDIANNESS_FIELD = 0;
const HEAD_BYTES = 2 ** 24;

export function arrowFault(fileName: string, error: unknown): NopeekError {
  const type = UNKNOWN_TYPES.get(/^Unrecognized type: .*\((\d+)\)/.exec(messageOf(error))?.[1] ?? "");
  if (!type) return damagedFile(fileName, "Arrow", error);
  const reason = `it has a column of the Arrow type ${type}, which nopeek does not read. Cast it to a plain type, or leave it out.`;
  return fileError(fileName, reason, error);
}

/** `start` is where the first message lies, which is the schema. */
export function requireLittleEndian(source: Source, start: number): void {
  const prefix = source.read(start, start + 8);
  // Since Arrow 0.15, a marker comes before the message's length.
  const skipped = prefix.readInt32LE(0) === -1 ? 8 : 4;
  const length = Math.min(HEAD_BYTES, prefix.readUInt32LE(skipped - 4));
  if (!saysBigEndian(source.read(start + skipped, start + skipped + length))) return;
  throw fileError(source.name, "it is big-endian Arrow, which nopeek does not read. Save it as Parquet.");
}

function saysBigEndian(message: Buffer): boolean {
  try {
    const header = fieldAddress(message, message.readUInt32LE(0), MESSAGE_HEADER_FIELD);
    const field =
      header && fieldAddress(message, header + message.readUInt32LE(header), SCHEMA_ENDIANNESS_FIELD);
    return field > 0 && message.readInt16LE(field) === 1;
  } catch {
    // Some writers put no schema first, or the file is damaged. Both are for the library.
    return false;
  }
}

/** Where a field of a FlatBuffers table lies; 0 if it has its default value. */
function fieldAddress(bytes: Buffer, table: number, field: number): number {
  const layout = table - bytes.readInt32LE(table);
  const entry = 4 + 2 * field;
  const offset = entry < bytes.readUInt16LE(layout) ? bytes.readUInt16LE(layout + entry) : 0;
  return offset && table + offset;
}
