const ABSENT = -1;

/** A min-heap whose entries can be found again by their slot. */
export class SlotHeap {
  size = 0;
  /** In heap order, the smallest first. Infinity past the end saves a bounds test for the second child. */
  readonly keys: Float64Array;
  readonly slots: Int32Array;
  /** Each slot's place in the heap, or -1. */
  readonly places: Int32Array;

  constructor(capacity: number) {
    this.keys = new Float64Array(capacity + 1).fill(Infinity);
    this.slots = new Int32Array(capacity);
    this.places = new Int32Array(capacity).fill(ABSENT);
  }

  has(slot: number): boolean {
    return this.places[slot] !== ABSENT;
  }

  add(slot: number, key: number): void {
    this.settle(this.size++, slot, key);
  }

  remove(slot: number): void {
    const last = --this.size;
    const lastKey = this.keys[last];
    this.keys[last] = Infinity;
    if (this.slots[last] === slot) this.places[slot] = ABSENT;
    else this.replace(slot, this.slots[last], lastKey);
  }

  /** Removes one slot's entry and adds another, in one pass. */
  replace(oldSlot: number, slot: number, key: number): void {
    const place = this.places[oldSlot];
    this.places[oldSlot] = ABSENT;
    this.settle(place, slot, key);
  }

  /** Moves a vacancy up or down to where the key belongs, and fills it. */
  private settle(vacancy: number, slot: number, key: number): void {
    const { keys, slots, places, size } = this;
    let place = vacancy;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (keys[parent] <= key) break;
      keys[place] = keys[parent];
      slots[place] = slots[parent];
      places[slots[place]] = place;
      place = parent;
    }
    if (place === vacancy) {
      for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
        // Arithmetic, not a branch: which child is smaller cannot be predicted.
        child += +(keys[child + 1] < keys[child]);
        if (keys[child] >= key) break;
        keys[place] = keys[child];
        slots[place] = slots[child];
        places[slots[place]] = place;
        place = child;
      }
    }
    keys[place] = key;
    slots[place] = slot;
    places[slot] = place;
  }
}
