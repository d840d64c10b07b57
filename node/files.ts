import {
  closeSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import { NopeekError } from "../index.js";

const SYSTEM_CAUSES = new Map([
  ["ENOENT", "there is no such file or folder"],
  ["EACCES", "permission is denied"],
  ["EISDIR", "it is a folder"],
  ["ENOSPC", "the disk is full"],
  ["EPIPE", "its reader has closed it"],
]);

export function fileError(path: string, reason: string, cause?: unknown): NopeekError {
  return new NopeekError("FILE", `${path}: ${reason}`, { cause });
}

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

export function systemError(path: string, action: "read" | "write", error: unknown): NopeekError {
  const cause =
    SYSTEM_CAUSES.get(systemCode(error) ?? "") ?? (error instanceof Error ? error.message : String(error));
  return fileError(path, `cannot ${action} it: ${cause}.`, error);
}

/** UTF-8 text, without a byte-order mark. */
export function readText(path: string): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(path));
  } catch (error) {
    if (systemCode(error) !== "ERR_ENCODING_INVALID_ENCODED_DATA") throw systemError(path, "read", error);
    throw fileError(path, "it is not UTF-8 text. Save it as UTF-8.", error);
  }
}

export function readJson(path: string): unknown {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    const detail = error instanceof Error ? error.message.replace(/\s+/g, " ") : "";
    throw fileError(path, `it is not valid JSON (${detail}).`, error);
  }
}

/** A file's new content, written in full beside it. Until `commit`, the file itself is as it was. */
export interface StagedFile {
  commit(): void;
  discard(): void;
}

export function stageFile(path: string, chunks: Iterable<string>): StagedFile {
  const attempt = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw systemError(path, "write", error);
    }
  };
  const existing = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (existing && !existing.isFile()) {
    // A device or a pipe must be written to, not replaced.
    attempt(() => writeChunks(path, chunks, undefined, false));
    return { commit: () => {}, discard: () => {} };
  }
  const target = existing ? realpathSync(path) : path;
  const staging = `${target}.${process.pid}.tmp`;
  const discard = (): void => rmSync(staging, { force: true });
  try {
    attempt(() => writeChunks(staging, chunks, existing?.mode, true));
  } catch (error) {
    discard();
    throw error;
  }
  return { commit: () => attempt(() => renameSync(staging, target)), discard };
}

function writeChunks(path: string, chunks: Iterable<string>, mode: number | undefined, syncs: boolean): void {
  const descriptor = openSync(path, "w", mode);
  try {
    for (const chunk of chunks) writeFileSync(descriptor, chunk);
    if (syncs) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function isSameFile(a: string, b: string): boolean {
  const identity = (path: string): string => {
    try {
      const { dev, ino } = statSync(path, { bigint: true });
      return `${dev}:${ino}`;
    } catch {
      return resolve(path);
    }
  };
  return identity(a) === identity(b);
}
