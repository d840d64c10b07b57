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
/** The places of some fields in their FlatBuffers tables. */
const FIELDS = { headerType: 1, header: 2, footerSchema: 1, endianness: 0 };
const SCHEMA_HEADER = 1;
/** A file ends with its footer, the footer's length, and "ARROW1". */
const FILE_TAIL_BYTES = 10;
const LONGEST_SCHEMA = 2 ** 24;

export function arrowFault(fileName: string, error: unknown): NopeekError {
  const type = UNKNOWN_TYPES.get(/^Unrecognized type: .*\((\d+)\)/.exec(messageOf(error))?.[1] ?? "");
  if (!type) return damagedFile(fileName, "Arrow", error);
  const reason = `it has a column of the Arrow type ${type}, which nopeek does not read. Cast it to a plain type, or leave it out.`;
  return fileError(fileName, reason, error);
}

export function requireLittleEndian(source: Source, isFile: boolean): void {
  if (!isBigEndian(source, isFile)) return;
  throw fileError(source.name, "it is big-endian Arrow, which nopeek does not read. Save it as Parquet.");
}

function isBigEndian(source: Source, isFile: boolean): boolean {
  try {
    const bytes = isFile ? footerOf(source) : firstMessageOf(source);
    const root = bytes.readUInt32LE(0);
    if (!isFile && bytes[fieldAddress(bytes, root, FIELDS.headerType)] !== SCHEMA_HEADER) return false;
    const link = fieldAddress(bytes, root, isFile ? FIELDS.footerSchema : FIELDS.header);
    const field = link && fieldAddress(bytes, link + bytes.readUInt32LE(link), FIELDS.endianness);
    return field > 0 && bytes.readInt16LE(field) === 1;
  } catch {
    // Damage is for the library to report.
    return false;
  }
}

function footerOf(source: Source): Buffer {
  const end = source.size - FILE_TAIL_BYTES;
  const length = Math.min(end, LONGEST_SCHEMA, source.read(end).readUInt32LE(0));
  return source.read(end - length, end);
}

function firstMessageOf(source: Source): Buffer {
  const prefix = source.read(0, 8);
  // Since Arrow 0.15, a marker comes before the message's length.
  const start = prefix.readInt32LE(0) === -1 ? 8 : 4;
  return source.read(start, start + Math.min(LONGEST_SCHEMA, prefix.readUInt32LE(start - 4)));
}

/** Where a field of a FlatBuffers table lies; 0 if it has its default value. */
function fieldAddress(bytes: Buffer, table: number, field: number): number {
  const layout = table - bytes.readInt32LE(table);
  const entry = 4 + 2 * field;
  const offset = entry < bytes.readUInt16LE(layout) ? bytes.readUInt16LE(layout + entry) : 0;
  return offset && table + offset;
}
