// Numbers the texts of a piece so that most equal ones share a number, and lists them as an array of JSON.
// The list then becomes strings in one call, and what is found out about a text serves all its cells.

export const UNLISTED: i32 = -1;

const SPACE: u8 = 32;
const QUOTE: u8 = 34;
const COMMA: u8 = 44;
const OPENING_BRACKET: u8 = 91;
const BACKSLASH: u8 = 92;
const CLOSING_BRACKET: u8 = 93;
const SLOT_BITS: i32 = 12;
/** A slot is the address of a listed text, its length and its number. A later text takes it over. */
const SLOT_BYTES: usize = 12;
/** 2^64 over the golden ratio, whose multiples spread evenly. */
const SPREAD: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

let slots: usize = 0;
let listEnd: usize = 0;
let count: i32 = 0;

/** The slots take 48 KiB. As static data, all their zeros would be shipped with the module. */
export function startList(address: usize, slotsAddress: usize): void {
  slots = slotsAddress;
  memory.fill(slots, 0, SLOT_BYTES << SLOT_BITS);
  store<u8>(address, OPENING_BRACKET);
  listEnd = address + 1;
  count = 0;
}

/** Returns where the list ends. */
export function finishList(): usize {
  const last = count > 0 ? listEnd - 1 : listEnd;
  store<u8>(last, CLOSING_BRACKET);
  return last + 1;
}

function slotOf(start: usize, length: usize): usize {
  let hash = u64(length);
  let done: usize = 0;
  for (; done + 8 < length; done += 8) hash = rotl<u64>((hash ^ load<u64>(start + done)) * SPREAD, 32);
  const beyondBits = u64(8 * (done + 8 - length));
  hash = (hash ^ ((load<u64>(start + done) << beyondBits) >> beyondBits)) * SPREAD;
  return slots + SLOT_BYTES * usize(hash >> u64(64 - SLOT_BITS));
}

function areEqual(one: usize, other: usize, length: usize): bool {
  for (let done: usize = 0; done < length; done += 16) {
    const differences = i8x16.bitmask(i8x16.ne(v128.load(one + done), v128.load(other + done)));
    if (differences !== 0) return done + usize(ctz(differences)) >= length;
  }
  return true;
}

/** Stops, and returns false, at a letter that JSON would have to escape. */
function copyPlain(target: usize, start: usize, length: usize): bool {
  for (let done: usize = 0; done < length; done += 16) {
    const bytes = v128.load(start + done);
    v128.store(target + done, bytes);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH)));
    const escapes = i8x16.bitmask(v128.or(marks, i8x16.lt_u(bytes, i8x16.splat(SPACE))));
    if (escapes !== 0) return done + usize(ctz(escapes)) >= length;
  }
  return true;
}

/** The `""` of a quoted cell is `\"` in JSON. Returns false at any other letter that would need an escape. */
function copyQuoted(target: usize, start: usize, length: usize): bool {
  for (let done: usize = 0; done < length; done++) {
    const code = load<u8>(start + done);
    if (code < SPACE || code === BACKSLASH) return false;
    if (code === QUOTE) store<u8>(target + done++, BACKSLASH);
    store<u8>(target + done, code);
  }
  return true;
}

/** For text that is not empty. It reads and writes up to 16 bytes too many. */
export function numberOfText(start: usize, length: usize, isQuoted: bool): i32 {
  const slot = slotOf(start, length);
  if (load<u32>(slot, 4) === u32(length) && areEqual(load<u32>(slot), start, length))
    return load<i32>(slot, 8);
  const listed = listEnd + 1;
  if (copyPlain(listed, start, length)) {
    store<u32>(slot, listed);
    store<u32>(slot, length, 4);
    store<i32>(slot, count, 8);
  } else if (!isQuoted || !copyQuoted(listed, start, length)) return UNLISTED;
  store<u8>(listEnd, QUOTE);
  store<u8>(listed + length, QUOTE);
  store<u8>(listed + length, COMMA, 1);
  listEnd = listed + length + 2;
  return count++;
}
