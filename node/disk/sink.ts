import {
  close,
  closeSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { attempt, systemCode, systemError } from "../faults.js";
import { newSidePath, realTarget, removeQuietly, sweep } from "./side-files.js";
import { STANDARD_STREAM } from "./source.js";
import { WriteBehind } from "./write-behind.js";

/** Where bytes go. Until `commit`, a file is as it was. */
export interface Sink {
  write(chunk: Uint8Array | string): void | Promise<void>;
  /** Makes sure that all is on the disk. Only `commit` or `discard` may follow. */
  finish(): void | Promise<void>;
  commit(): void;
  /** Does nothing after `commit`. */
  discard(): void;
}

export function openSink(path: string): Sink {
  if (path === STANDARD_STREAM || path === "/dev/stdout") return standardOutput;
  return attempt(path, "write", () => new FileSink(path));
}

const PASSING_CODES = new Set(["EPERM", "EACCES", "EBUSY"]);
const RENAME_PAUSES_MS = [10, 20, 50, 100, 200, 400, 800, 1600];
const OUTPUT_NAME = "standard output";
const ignore = (): void => {};

export const standardOutput: Sink = {
  async write(chunk) {
    // A failed write reaches its own callback too; without a listener it would also crash the process.
    if (!process.stdout.listeners("error").includes(ignore)) process.stdout.on("error", ignore);
    if (isRedirected()) return attempt(OUTPUT_NAME, "write", () => writeFileSync(process.stdout.fd, chunk));
    const error = await new Promise<unknown>((done) => process.stdout.write(chunk, done));
    if (error) throw systemError(OUTPUT_NAME, "write", error);
  },
  finish() {
    if (isRedirected()) attempt(OUTPUT_NAME, "write", () => fsyncSync(process.stdout.fd));
  },
  commit: ignore,
  discard: ignore,
};

/** Node's own stream to a file overlooks a write that a full disk cuts short. */
function isRedirected(): boolean {
  return process.stdout.fd !== undefined && fstatSync(process.stdout.fd).isFile();
}

class FileSink implements Sink {
  private readonly descriptor: number;
  private readonly target: string;
  /** Undefined for a device or a pipe, which must be written to, not replaced. */
  private readonly staging: string | undefined;
  private readonly behind: WriteBehind | undefined;
  private isOpen = true;

  constructor(private readonly path: string) {
    const existing = statSync(path, { throwIfNoEntry: false });
    const isReplaceable = existing?.isFile() ?? true;
    this.target = isReplaceable ? realTarget(path) : path;
    this.staging = isReplaceable ? newSidePath(this.target, "tmp") : undefined;
    if (isReplaceable) sweep(this.target, "tmp");
    this.descriptor = openSync(this.staging ?? path, isReplaceable ? "wx" : "w", existing?.mode);
    if (existing && isReplaceable) whereSupported(() => fchmodSync(this.descriptor, existing.mode));
    this.behind = isReplaceable ? new WriteBehind(this.descriptor) : undefined;
  }

  async write(chunk: Uint8Array | string): Promise<void> {
    if (!this.behind) return attempt(this.path, "write", () => writeFileSync(this.descriptor, chunk));
    await this.inWords(this.behind.write(typeof chunk === "string" ? Buffer.from(chunk) : chunk));
  }

  async finish(): Promise<void> {
    if (this.behind) await this.inWords(this.behind.finish());
    attempt(this.path, "write", () => {
      if (this.staging !== undefined) fsyncSync(this.descriptor);
      this.close();
    });
  }

  commit(): void {
    const { staging, target } = this;
    if (staging === undefined) return;
    attempt(this.path, "write", () => renamePatiently(staging, target));
    // Without this, a power cut could keep a later rename and lose this one.
    whereSupported(() => syncFolder(dirname(target)));
  }

  discard(): void {
    this.close();
    if (this.staging !== undefined) removeQuietly(this.staging);
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    // A descriptor that is closed under a write could be given to another file.
    const inFlight = this.behind?.inFlight();
    if (inFlight) inFlight.then(() => close(this.descriptor, ignore));
    else closeSync(this.descriptor);
  }

  private inWords(work: Promise<void>): Promise<void> {
    return work.catch((error: unknown) => {
      throw systemError(this.path, "write", error);
    });
  }
}

/** Windows refuses a rename for as long as a virus scanner or an indexer has either file open. */
function renamePatiently(from: string, to: string): void {
  for (const pause of RENAME_PAUSES_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!PASSING_CODES.has(systemCode(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  renameSync(from, to);
}

function syncFolder(path: string): void {
  const descriptor = openSync(path, "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function whereSupported(work: () => void): void {
  try {
    work();
  } catch {
    // Windows and some network disks have neither modes nor a way to sync a folder.
  }
}
