// Reads zip archives with Node's own zlib. The offsets are those of the format's specification.
import { pipeline, Readable } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import { show } from "../../src/wording.js";
import { fileError } from "../faults.js";
import type { Source } from "./source.js";

export const ZIP_MAGIC = "PK\x03\x04";

const DIRECTORY_END = Buffer.from("PK\x05\x06", "latin1");
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_EXTRA = 1;
/** In a field of 32 bits, it says that the number is among those of 64. */
const ESCAPE = 0xffffffff;
/** The last record, its comment, and the locator before it. */
const LONGEST_TAIL = 22 + 0xffff + 20;
const METHODS = { stored: 0, deflated: 8 };
const CHUNK_BYTES = 2 ** 18;

export interface ZipEntry {
  readonly name: string;
  /** After decompression. */
  readonly size: number;
  readonly storedSize: number;
  readonly offset: number;
  readonly method: number;
  readonly checksum: number;
  readonly isEncrypted: boolean;
}

export function zipEntries(source: Source): ZipEntry[] {
  const directory = readDirectory(source);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < directory.length; ) {
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    const wide = wideNumbers(directory.subarray(nameEnd, extraEnd));
    const [size, storedSize, offset] = [24, 20, 42]
      .map((field) => directory.readUInt32LE(at + field))
      .map((number) => (number === ESCAPE ? (wide.shift() ?? number) : number));
    entries.push({
      name: directory.toString("utf8", at + 46, nameEnd).replaceAll("\\", "/"),
      size,
      storedSize,
      offset,
      method: directory.readUInt16LE(at + 10),
      checksum: directory.readUInt32LE(at + 16),
      isEncrypted: (directory.readUInt16LE(at + 8) & 1) === 1,
    });
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  return entries;
}

function readDirectory(source: Source): Buffer {
  const tail = source.read(Math.max(0, source.size - LONGEST_TAIL));
  const end = tail.lastIndexOf(DIRECTORY_END);
  if (end < 0) throw new Error("its directory is missing");
  if (end < 20 || tail.readUInt32LE(end - 20) !== ZIP64_LOCATOR) {
    const start = tail.readUInt32LE(end + 16);
    return source.read(start, start + tail.readUInt32LE(end + 12));
  }
  const recordStart = Number(tail.readBigUInt64LE(end - 12));
  const record = source.read(recordStart, recordStart + 56);
  const start = Number(record.readBigUInt64LE(48));
  return source.read(start, start + Number(record.readBigUInt64LE(40)));
}

function wideNumbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== ZIP64_EXTRA) continue;
    const length = extra.readUInt16LE(at + 2) >> 3;
    return Array.from({ length }, (_, place) => Number(extra.readBigUInt64LE(at + 4 + 8 * place)));
  }
  return [];
}

/** An entry's content, held to the size and the checksum that the directory gives. */
export async function* zipChunks(source: Source, entry: ZipEntry): AsyncGenerator<Buffer> {
  const { name, method } = entry;
  if (entry.isEncrypted) throw fileError(source.name, `${show(name)} has a password. Unpack it first.`);
  if (method !== METHODS.stored && method !== METHODS.deflated)
    throw fileError(
      source.name,
      `${show(name)} is compressed with another method than Deflate. Unpack it first.`,
    );
  const stored = Readable.from(storedChunks(source, entry), { highWaterMark: 1 });
  // An error destroys the last stream, and so surfaces in the loop.
  const chunks: AsyncIterable<Buffer> =
    method === METHODS.stored
      ? stored
      : pipeline(stored, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => {});
  let size = 0;
  let checksum = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > entry.size) throw new Error("a part is larger than it claims");
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.checksum) throw new Error("a part does not match its checksum");
}

function* storedChunks(source: Source, { offset, storedSize }: ZipEntry): Generator<Buffer> {
  const header = source.read(offset, offset + 30);
  const start = offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  const end = Math.min(source.size, start + storedSize);
  for (let at = start; at < end; at += CHUNK_BYTES) yield source.read(at, Math.min(end, at + CHUNK_BYTES));
}
