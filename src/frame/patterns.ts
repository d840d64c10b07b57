import { NopeekError } from "../errors.js";
import { listNames, suggest } from "../wording.js";

export function isPattern(name: string): boolean {
  return name.includes("*");
}

/** Whether a name fits a pattern in which `*` stands for any run of characters. */
export function matches(pattern: string, name: string): boolean {
  if (!isPattern(pattern)) return pattern === name;
  const parts = pattern.split("*");
  const ending = parts[parts.length - 1];
  if (!name.startsWith(parts[0])) return false;
  let position = parts[0].length;
  for (const part of parts.slice(1, -1)) {
    const found = name.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return name.length - position >= ending.length && name.endsWith(ending);
}

/**
 * Turns names and patterns into names, in the order asked for and each once. Patterns choose among
 * `candidates`; a plain name may be any of `available`. One that finds nothing is an error.
 */
export function expandNames(
  wanted: readonly string[],
  available: readonly string[],
  candidates: readonly string[] = available,
): string[] {
  const present = new Set(available);
  const names = wanted.flatMap((entry) => {
    if (!isPattern(entry)) {
      if (present.has(entry)) return [entry];
      throw missingColumn(entry, available);
    }
    const found = candidates.filter((name) => matches(entry, name));
    if (found.length > 0) return found;
    const reason = `the pattern "${entry}" matches no column. It can choose from: ${listNames(candidates) || "none"}.`;
    throw new NopeekError("MISSING_COLUMN", reason);
  });
  return [...new Set(names)];
}

export function missingColumn(column: string, available: readonly string[]): NopeekError {
  const reason = `the data has no such column. It has: ${listNames(available) || "none"}.`;
  const hint = available.length > 1 ? suggest(column, available) : "";
  return new NopeekError("MISSING_COLUMN", reason + hint, { column });
}

/** Whether two names or patterns could mean the same column. */
function mayOverlap(a: string, b: string): boolean {
  if (!isPattern(a) || !isPattern(b)) return matches(a, b) || matches(b, a);
  const [aStart, bStart] = [a, b].map((pattern) => pattern.slice(0, pattern.indexOf("*")));
  const [aEnd, bEnd] = [a, b].map((pattern) => pattern.slice(pattern.lastIndexOf("*") + 1));
  return (
    (aStart.startsWith(bStart) || bStart.startsWith(aStart)) && (aEnd.endsWith(bEnd) || bEnd.endsWith(aEnd))
  );
}

/** Names and patterns, of which there may be thousands: only the patterns are tried one by one. */
export class NameSet {
  private readonly entries = new Set<string>();
  private readonly patterns = new Set<string>();

  constructor(entries: Iterable<string> = []) {
    for (const entry of entries) this.add(entry);
  }

  add(entry: string): void {
    this.entries.add(entry);
    if (isPattern(entry)) this.patterns.add(entry);
  }

  matches(name: string): boolean {
    return this.entries.has(name) || [...this.patterns].some((pattern) => matches(pattern, name));
  }

  /** The entries that could mean the same column as a name or pattern. */
  overlapping(name: string): string[] {
    if (isPattern(name)) return [...this.entries].filter((entry) => mayOverlap(entry, name));
    const found = [...this.patterns].filter((pattern) => matches(pattern, name));
    return this.entries.has(name) ? [name, ...found] : found;
  }
}
