import { utimes, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { attempt, fileError } from "../faults.js";
import { FOREIGN_PATIENCE_MS, newSidePath, realTarget, removeQuietly, sweep } from "./side-files.js";

const TRIES = 8;
const LONGEST_PAUSE_MS = 60;

/**
 * Does some work while no other process holds the lock on a file. Each announces itself first and then looks
 * for others, so two can never both find none, and nobody has to take over a dead process's lock.
 */
export async function whileLocked<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const lock = await acquire(path);
  const showLife = (): void => utimes(lock, new Date(), new Date(), () => {});
  const heartbeat = setInterval(showLife, FOREIGN_PATIENCE_MS / 10).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    removeQuietly(lock);
  }
}

async function acquire(path: string): Promise<string> {
  const target = attempt(path, "write", () => realTarget(path));
  const lock = newSidePath(target, "lock");
  for (let tries = 1; ; tries++) {
    const rival = attempt(path, "write", () => {
      writeFileSync(lock, "");
      return sweep(target, "lock").find((other) => other.path !== lock);
    });
    if (!rival) return lock;
    removeQuietly(lock);
    if (tries === TRIES) {
      throw fileError(
        path,
        `it is locked: another command (process ${rival.pid}) is using it. Wait for that to end.`,
      );
    }
    // Two that arrive together both step back, and come again at different times.
    await sleep(Math.random() * LONGEST_PAUSE_MS);
  }
}
