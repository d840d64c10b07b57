// Numbers the texts of a piece so that most equal ones share a number, and lists them, each with a line feed.
// The list then becomes strings in one call, and what is found out about a text serves all its cells.

const LINE_FEED: u8 = 10;
const SLOT_BITS: i32 = 12;
/** A slot is the address of a listed text, its length and its number. A later text takes it over. */
const SLOT_BYTES: usize = 12;
const SLOTS = memory.data((1 << SLOT_BITS) * 12, 16);
/** 2^64 over the golden ratio, whose multiples spread evenly. */
const SPREAD: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

export let listEnd: usize = 0;
let count: i32 = 0;

export function startList(address: usize): void {
  memory.fill(SLOTS, 0, SLOT_BYTES << SLOT_BITS);
  listEnd = address;
  count = 0;
}

function slotOf(start: usize, length: usize): usize {
  let hash = u64(length);
  let done: usize = 0;
  for (; done + 8 < length; done += 8) hash = rotl<u64>((hash ^ load<u64>(start + done)) * SPREAD, 32);
  const beyondBits = u64(8 * (done + 8 - length));
  hash = (hash ^ ((load<u64>(start + done) << beyondBits) >> beyondBits)) * SPREAD;
  return SLOTS + SLOT_BYTES * usize(hash >> u64(64 - SLOT_BITS));
}

function areEqual(one: usize, other: usize, length: usize): bool {
  for (let done: usize = 0; done < length; done += 16) {
    const differences = i8x16.bitmask(i8x16.ne(v128.load(one + done), v128.load(other + done)));
    if (differences !== 0) return done + usize(ctz(differences)) >= length;
  }
  return true;
}

/** For text that is not empty, and has no line feed. It reads and writes up to 16 bytes too many. */
export function numberOfText(start: usize, length: usize): i32 {
  const slot = slotOf(start, length);
  if (load<u32>(slot, 4) === length && areEqual(load<u32>(slot), start, length)) return load<i32>(slot, 8);
  store<u32>(slot, listEnd);
  store<u32>(slot, length, 4);
  store<i32>(slot, count, 8);
  for (let done: usize = 0; done < length; done += 16) v128.store(listEnd + done, v128.load(start + done));
  store<u8>(listEnd + length, LINE_FEED);
  listEnd += length + 1;
  return count++;
}
