import { randomUUID } from "node:crypto";
import { closeSync, createReadStream, fstatSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline, Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { NopeekError } from "../../index.js";
import { attempt, damagedFile, fileError, systemError } from "../faults.js";
import { LIMITS, overLimit } from "../limits.js";

/** The path that stands for standard input or standard output. */
export const STANDARD_STREAM = "-";

const CHUNK_BYTES = 2 ** 18;
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b);

/** Bytes that can be read more than once. What is appended to the file after it is opened is left out. */
export class Source {
  /** The fraction of the file that the latest pass has read. */
  progress = 0;
  private isMeasured = false;

  private constructor(
    /** How messages name it. */
    readonly name: string,
    readonly descriptor: number,
    readonly size: number,
  ) {}

  static async open(path: string): Promise<Source> {
    if (path === STANDARD_STREAM) return Source.spool("standard input", process.stdin);
    const descriptor = attempt(path, "read", () => openSync(path, "r"));
    const stats = fstatSync(descriptor);
    if (stats.isFile()) return new Source(path, descriptor, stats.size);
    return Source.spool(path, createReadStream(path, { fd: descriptor }));
  }

  /** A pipe can be read only once, so it is copied to a file without a name, which no kill can leave behind. */
  static async spool(name: string, stream: AsyncIterable<Uint8Array>): Promise<Source> {
    const path = join(tmpdir(), `nopeek-${randomUUID()}`);
    const descriptor = attempt(path, "write", () => openSync(path, "wx+", 0o600));
    try {
      rmSync(path);
      for await (const chunk of stream) attempt(path, "write", () => writeFileSync(descriptor, chunk));
      return new Source(name, descriptor, fstatSync(descriptor).size);
    } catch (error) {
      closeSync(descriptor);
      throw error instanceof NopeekError ? error : systemError(name, "read", error);
    }
  }

  /** The bytes from `start` up to `end`, as they are stored, in memory of their own. */
  read(start: number, end: number = this.size): Buffer<ArrayBuffer> {
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(end, this.size) - start));
    this.fill(bytes, start);
    return bytes;
  }

  /** The whole content, unzipped if it is gzipped. Where it `mayOverwrite`, a chunk lasts only until the next. */
  async *chunks({ mayOverwrite = false } = {}): AsyncGenerator<Buffer> {
    if (this.read(0, GZIP_MAGIC.length).equals(GZIP_MAGIC)) yield* this.gunzippedChunks();
    else yield* this.storedChunks(mayOverwrite);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private fill(bytes: Buffer, start: number): void {
    for (let filled = 0; filled < bytes.length; ) {
      const count = attempt(this.name, "read", () =>
        readSync(this.descriptor, bytes, filled, bytes.length - filled, start + filled),
      );
      if (count === 0) throw changedFile(this.name);
      filled += count;
    }
    this.progress = (start + bytes.length) / this.size;
  }

  private *storedChunks(mayOverwrite: boolean): Generator<Buffer> {
    const reused = mayOverwrite ? Buffer.allocUnsafeSlow(Math.min(CHUNK_BYTES, this.size)) : undefined;
    for (let start = 0; start < this.size; start += CHUNK_BYTES) {
      const length = Math.min(CHUNK_BYTES, this.size - start);
      const chunk = reused?.subarray(0, length) ?? Buffer.allocUnsafeSlow(length);
      this.fill(chunk, start);
      yield chunk;
    }
  }

  private async *gunzippedChunks(): AsyncGenerator<Buffer> {
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    // An error destroys `gunzip`, and so surfaces in the loop.
    pipeline(Readable.from(this.storedChunks(false), { highWaterMark: 1 }), gunzip, () => {});
    let total = 0;
    try {
      for await (const chunk of gunzip) {
        total += chunk.length;
        if (total > LIMITS.gunzipRatio * gunzip.bytesWritten) await this.checkGrowth(total);
        yield chunk;
      }
    } catch (error) {
      throw damagedFile(this.name, "gzip", error);
    }
  }

  /** Unzipping is far quicker than parsing, so a file that grows this fast is first unzipped to its end. */
  private async checkGrowth(total: number): Promise<void> {
    if (total > LIMITS.gunzippedBytes)
      throw overLimit(this.name, "after decompression it is", LIMITS.gunzipRatio, "times its size");
    if (this.isMeasured) return;
    this.isMeasured = true;
    await finished(Readable.from(this.gunzippedChunks()).resume());
  }
}

export function changedFile(name: string): NopeekError {
  return fileError(name, "it changed while it was being read. Run this again.");
}
