const SLAB_LENGTH = 2048;
const LONGEST_FROM_SLAB = 256;

let slab = new ArrayBuffer(0);
let used = SLAB_LENGTH;

/**
 * Zeros for one group's own use. Short arrays are cut from a shared slab, and no part is handed out twice:
 * with thousands of groups, a buffer for each would cost more than their rows do.
 */
export function allocate(length: number): Float64Array {
  if (length > LONGEST_FROM_SLAB) return new Float64Array(length);
  if (used + length >= SLAB_LENGTH) {
    slab = new ArrayBuffer(SLAB_LENGTH * Float64Array.BYTES_PER_ELEMENT);
    used = 0;
  }
  used += length;
  return new Float64Array(slab, (used - length) * Float64Array.BYTES_PER_ELEMENT, length);
}
