// A saved list with an entry for each group. A long one is packed, in chunks.
import { isRecord } from "../records.js";
import { type StatePart, saveState } from "./carried.js";
import { UnsavedState, ValueReader, ValueWriter } from "./packed-values.js";
import { damagedState, isWholeNumber, readList, readRecord } from "./validate.js";

const FEWEST_TO_PACK = 10_000;
/** A chunk ends once it is this long, so that no string grows with the count of groups. */
const CHUNK_BYTES = 2 ** 19;
const CHUNK_PARTS = ["count", "bytes", "shapes", "others"];

/** Makes an item's entry, and passes any state in it through `saved`. */
type Save<Item> = (item: Item, saved: (state: StatePart) => unknown) => unknown;

function unsaved(state: StatePart): UnsavedState {
  return new UnsavedState(state);
}

export function saveList<Item>(items: readonly Item[], save: Save<Item>): unknown {
  if (items.length < FEWEST_TO_PACK) return items.map((item) => save(item, saveState));
  const writer = new ValueWriter();
  const chunks = [];
  for (let at = 0; at < items.length; ) {
    const start = at;
    while (at < items.length && writer.length < CHUNK_BYTES) writer.write(save(items[at++], unsaved));
    chunks.push({ count: at - start, ...writer.take() });
  }
  return { chunks };
}

/** Calls `load` with each entry of a list in either form, and its position. `length` is what the list must have. */
export function loadList(
  saved: unknown,
  part: string,
  length: number | undefined,
  load: (entry: unknown, position: number) => void,
): void {
  if (!isRecord(saved)) {
    for (const [position, entry] of readList(saved, part, length).entries()) load(entry, position);
    return;
  }
  const chunks = readList(readRecord(saved, ["chunks"], part).chunks, part).map((chunk) => {
    const { count, ...packed } = readRecord(chunk, CHUNK_PARTS, part);
    if (isWholeNumber(count)) return { count, packed };
    throw damagedState(`${part}: a chunk has no count`);
  });
  const total = chunks.reduce((sum, { count }) => sum + count, 0);
  if (total !== (length ?? total)) throw damagedState(`${part}: expected ${length} entries`);
  let position = 0;
  for (const { count, packed } of chunks) {
    const reader = new ValueReader(packed, part);
    for (let entry = 0; entry < count; entry++) load(reader.read(), position++);
    reader.requireEnd();
  }
}
