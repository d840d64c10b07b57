import { loadList } from "../state/packed-list.js";
import { damagedState, isWholeNumber, readDouble, readList, readRecord } from "../state/validate.js";
import type { Ordering } from "./arrangement.js";
import { keyOf, spellKey } from "./arrangement.js";

interface SavedGroup {
  readonly rows: number;
  readonly key: readonly string[];
  readonly lastTime?: number;
}

export function readSavedGroups(saved: unknown, { time, groupBy }: Ordering): SavedGroup[] {
  const parts = time === undefined ? ["key", "rows"] : ["key", "rows", "lastTime"];
  const groups: SavedGroup[] = [];
  loadList(saved, "groups", undefined, (entry) => {
    const { key: labels, rows, lastTime } = readRecord(entry, parts, "groups");
    const key = readList(labels, "groups.key", groupBy.length);
    if (!key.every((label) => typeof label === "string")) throw damagedState("groups.key: expected text");
    if (!isWholeNumber(rows) || rows === 0) throw damagedState("groups.rows: expected a count");
    groups.push({
      key,
      rows,
      lastTime: time === undefined ? undefined : readDouble(lastTime, "groups.lastTime"),
    });
  });
  return groups;
}

/**
 * The key of each saved group. An early state may hold "7.0" and "7" as two groups. The one with the later row,
 * or else the "7", then continues, and the other is kept under a key that no row finds.
 */
export function keysOfSaved(groups: readonly SavedGroup[]): string[] {
  const keys = groups.map(({ key }) => keyOf(key));
  const spelt = groups.map(({ key }) => spellKey(key));
  if (keys.every((key, at) => key === spelt[at])) return keys;
  const holders = new Map<string, number>();
  for (const [at, key] of keys.entries()) {
    const rival = holders.get(key);
    if (rival === undefined) {
      holders.set(key, at);
      continue;
    }
    const lead = (groups[at].lastTime ?? 0) - (groups[rival].lastTime ?? 0);
    const [winner, loser] = lead > 0 || (lead === 0 && spelt[at] === key) ? [at, rival] : [rival, at];
    holders.set(key, winner);
    if (spelt[loser] === key) [spelt[loser], spelt[winner]] = [spelt[winner], key];
    keys[loser] = spelt[loser];
  }
  return keys;
}
