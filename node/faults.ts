import { NopeekError } from "../index.js";

const SYSTEM_CAUSES = new Map([
  ["ENOENT", "there is no such file or folder"],
  ["EACCES", "permission is denied"],
  ["EISDIR", "it is a folder"],
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "the disk quota is used up"],
  ["EFBIG", "it would be larger than the system allows"],
  ["EROFS", "the disk is read-only"],
  ["EPIPE", "its reader has closed it"],
]);

/** Tells the user of something that was done for them, and is no error. */
export type Notify = (message: string) => void;

/** `place` is a file's name, with a line or row where there is one. */
export function fileError(place: string, reason: string, cause?: unknown): NopeekError {
  return new NopeekError("FILE", `${place}: ${reason}`, { cause });
}

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** An error's message, on one line. */
export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/\s*\n\s*/g, " ");
}

export function systemError(path: string, action: "read" | "write", error: unknown): NopeekError {
  const cause = SYSTEM_CAUSES.get(systemCode(error) ?? "") ?? messageOf(error);
  return fileError(path, `cannot ${action} it: ${cause}.`, error);
}

/** Does some work on a file, and puts the system's errors into words. */
export function attempt<Result>(path: string, action: "read" | "write", work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof NopeekError ? error : systemError(path, action, error);
  }
}

/** The error for a file that its format's library gave up on. */
export function damagedFile(path: string, format: string, error: unknown): NopeekError {
  if (error instanceof NopeekError) return error;
  return fileError(path, `it is cut short, damaged, or not ${format} (${messageOf(error)}).`, error);
}

/** Such as "1 row" or "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;
}

// Not toLocaleString, whose first call takes longer than a small command.
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
}
