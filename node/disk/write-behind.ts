import { fdatasync, write, writeFileSync } from "node:fs";
import { promisify } from "node:util";

const BUFFER_BYTES = 2 ** 20;
const BYTES_BETWEEN_SYNCS = 2 ** 22;

/**
 * Writes a regular file on Node's own threads while the caller makes the next bytes. It also starts them on their
 * way to the disk, so that the caller's last sync has little to wait for. An error surfaces in a later call.
 */
export class WriteBehind {
  private filling = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  private spare: Buffer<ArrayBuffer> | undefined;
  private filled = 0;
  private unsynced = 0;
  /** Neither ever rejects. */
  private writing: Promise<void> | undefined;
  private syncing: Promise<void> | undefined;
  private fault: unknown;

  constructor(private readonly descriptor: number) {}

  async write(chunk: Uint8Array): Promise<void> {
    for (let done = 0; done < chunk.length; ) {
      if (this.filled === BUFFER_BYTES) await this.handOver();
      const part = chunk.subarray(done, done + BUFFER_BYTES - this.filled);
      this.filling.set(part, this.filled);
      this.filled += part.length;
      done += part.length;
    }
  }

  /** Once it is kept, all is written, and the descriptor is the caller's again. */
  async finish(): Promise<void> {
    await this.inFlight();
    if (this.fault) throw this.fault;
    writeFileSync(this.descriptor, this.filling.subarray(0, this.filled));
  }

  /** The work that still uses the descriptor, if there is any. */
  inFlight(): Promise<unknown> | undefined {
    const { writing, syncing } = this;
    return writing || syncing ? Promise.all([writing, syncing]) : undefined;
  }

  private async handOver(): Promise<void> {
    await this.writing;
    if (this.fault) throw this.fault;
    if (this.unsynced >= BYTES_BETWEEN_SYNCS && !this.syncing) {
      this.unsynced = 0;
      // The system reports a failed write to one sync only, so this one's error counts.
      this.syncing = this.noting(promisify(fdatasync)(this.descriptor)).then(() => {
        this.syncing = undefined;
      });
    }
    const full = this.filling;
    this.writing = this.noting(writeAll(this.descriptor, full)).then(() => {
      this.writing = undefined;
    });
    this.unsynced += BUFFER_BYTES;
    this.filling = this.spare ?? Buffer.allocUnsafeSlow(BUFFER_BYTES);
    this.spare = full;
    this.filled = 0;
  }

  private noting(work: Promise<void>): Promise<void> {
    return work.catch((error: unknown) => {
      this.fault ??= error;
    });
  }
}

async function writeAll(descriptor: number, bytes: Buffer): Promise<void> {
  for (let done = 0; done < bytes.length; ) done += await writeSome(descriptor, bytes.subarray(done));
}

function writeSome(descriptor: number, bytes: Buffer): Promise<number> {
  return new Promise((resolve, reject) => {
    write(descriptor, bytes, 0, bytes.length, null, (error, count) =>
      error ? reject(error) : resolve(count),
    );
  });
}
