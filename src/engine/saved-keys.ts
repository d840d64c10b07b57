import { keyOf, spellKey } from "./arrangement.js";

interface SavedGroup {
  readonly key: readonly string[];
  readonly lastTime?: number;
}

/**
 * The key of each saved group. An early state may hold "7.0" and "7" as two groups. The one with the later row,
 * or else the "7", then carries on, and the other is kept under a key that no row finds.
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
