// A lock or a half-written file lies beside its target. Its name says which process made it, so that it is
// whole even on a full disk, and any later process can tell whether it is still in use.
import { createHash } from "node:crypto";
import { lstatSync, readdirSync, readlinkSync, realpathSync, rmSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { threadId } from "node:worker_threads";
import { isRunning, statusOf } from "./processes.js";

export type SideKind = "lock" | "tmp";

export interface SideFile {
  readonly path: string;
  readonly pid: number;
}

/** Another machine's process cannot be asked, so its file counts as abandoned once it is left alone this long. */
export const FOREIGN_PATIENCE_MS = 60_000;
const LONGEST_STEM = 40;
const OWNER = /^([\da-f]{8})-(\d+)-(\d*)-\d+-\d+\.(lock|tmp)$/;
const HOST = shortHash(hostname());
let madeCount = 0;

function shortHash(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 8);
}

/** The file behind any links, so that all its names share one lock, and a link stays a link. */
export function realTarget(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  // A link to a file that is yet to be made.
  return realTarget(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

function prefixOf(target: string): string {
  const name = basename(target);
  return `.${name.length > LONGEST_STEM ? shortHash(name) : name}.`;
}

export function newSidePath(target: string, kind: SideKind): string {
  const owner = [HOST, process.pid, statusOf(process.pid)?.started ?? "", threadId, madeCount++].join("-");
  return join(dirname(target), `${prefixOf(target)}${owner}.${kind}`);
}

/** Removes the side files that dead processes left, and returns those of the living. */
export function sweep(target: string, kind: SideKind): SideFile[] {
  const prefix = prefixOf(target);
  return readdirSync(dirname(target)).flatMap((name) => {
    const owner = name.startsWith(prefix) ? OWNER.exec(name.slice(prefix.length)) : null;
    if (owner?.[4] !== kind) return [];
    const path = join(dirname(target), name);
    const pid = Number(owner[2]);
    if (owner[1] === HOST ? isRunning(pid, owner[3], writtenAt(path)) : isFresh(path)) return [{ path, pid }];
    removeQuietly(path);
    return [];
  });
}

export function removeQuietly(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // What is left behind blocks nothing.
  }
}

function writtenAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function isFresh(path: string): boolean {
  return Date.now() - writtenAt(path) < FOREIGN_PATIENCE_MS;
}
