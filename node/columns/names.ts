// Matches the names in a file with those that a pipeline uses.
import { firstRepeat } from "../../src/records.js";
import { fileError } from "../faults.js";
import { checkColumnCount } from "../limits.js";

/** What pandas calls an index that had no name, in CSV and in Parquet. */
const INDEX_NAME = /^(?:|Unnamed: 0|__index_level_0__)$/;
/** No name in a file starts with a space, since names are trimmed. */
const UNNAMED = " ";
export const INDEX_KEY = `${UNNAMED}index`;

/** A name without what people do not count as a difference. */
export function fold(name: string): string {
  return name.trim().normalize("NFC").toLowerCase();
}

/** The keys by which a file's columns are known until they are matched. Each is its name, if it has one. */
export function columnKeys(names: readonly string[], fileName: string): string[] {
  checkColumnCount(names.length, fileName);
  const trimmed = names.map((name) => name.trim());
  const index = trimmed.findIndex((name, at) => INDEX_NAME.test(name) && (name !== "" || at === 0));
  const keys = trimmed.map((name, at) => (at === index ? INDEX_KEY : name || `${UNNAMED}column_${at + 1}`));
  const repeated = firstRepeat(keys);
  if (repeated !== undefined) throw fileError(fileName, `two columns are called "${repeated}". Rename one.`);
  return keys;
}

export function isUnnamed(key: string): boolean {
  return key.startsWith(UNNAMED);
}

/** For each of `present` that is one of `wanted`, or the only one that fits it, that wanted name. */
export function matchNames(present: readonly string[], wanted: Iterable<string>): Map<string, string> {
  const wantedNames = new Set(wanted);
  const matches = new Map(present.filter((name) => wantedNames.has(name)).map((name) => [name, name]));
  const open = new Map<string, string[]>();
  for (const name of present) {
    if (!matches.has(name)) open.set(fold(name), [...(open.get(fold(name)) ?? []), name]);
  }
  for (const name of wantedNames) {
    const fitting = matches.get(name) === name ? [] : (open.get(fold(name)) ?? []);
    if (fitting.length === 1 && !matches.has(fitting[0])) matches.set(fitting[0], name);
  }
  return matches;
}
