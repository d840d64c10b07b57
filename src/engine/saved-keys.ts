import { loadList } from "../state/packed-list.js";
import { damagedState, isWholeNumber, readDouble, readList, readRecord } from "../state/validate.js";
import { keyOf, type Ordering, spellKey } from "./arrangement.js";

/** Each list has an entry for each group. */
interface SavedGroups {
  readonly keys: string[];
  readonly rows: number[];
  readonly lastTimes: number[];
}

export function readSavedGroups(saved: unknown, { time, groupBy }: Ordering): SavedGroups {
  const parts = time === undefined ? ["key", "rows"] : ["key", "rows", "lastTime"];
  const groups: SavedGroups = { keys: [], rows: [], lastTimes: [] };
  const respelt = new Map<number, string>();
  loadList(saved, "groups", undefined, (entry, position) => {
    const { key, rows, lastTime } = readRecord(entry, parts, "groups");
    const labels = readList(key, "groups.key", groupBy.length);
    if (!labels.every((label) => typeof label === "string")) throw damagedState("groups.key: expected text");
    if (!isWholeNumber(rows) || rows === 0) throw damagedState("groups.rows: expected a count");
    groups.keys.push(keyOf(labels));
    if (groups.keys[position] !== spellKey(labels)) respelt.set(position, spellKey(labels));
    groups.rows.push(rows);
    groups.lastTimes.push(
      time === undefined ? Number.NEGATIVE_INFINITY : readDouble(lastTime, "groups.lastTime"),
    );
  });
  if (respelt.size > 0) separateRivals(groups, respelt);
  return groups;
}

/**
 * An early state may hold "7.0" and "7" as two groups. The one with the later row, or else the "7", then continues,
 * and the other is kept under a key that no row finds.
 */
function separateRivals({ keys, lastTimes }: SavedGroups, respelt: ReadonlyMap<number, string>): void {
  const spelt = keys.map((key, at) => respelt.get(at) ?? key);
  const holders = new Map<string, number>();
  for (const [at, key] of keys.entries()) {
    const rival = holders.get(key);
    if (rival === undefined) {
      holders.set(key, at);
      continue;
    }
    const isAhead = lastTimes[at] === lastTimes[rival] ? spelt[at] === key : lastTimes[at] > lastTimes[rival];
    const [winner, loser] = isAhead ? [at, rival] : [rival, at];
    holders.set(key, winner);
    if (spelt[loser] === key) [spelt[loser], spelt[winner]] = [spelt[winner], key];
    keys[loser] = spelt[loser];
  }
}
