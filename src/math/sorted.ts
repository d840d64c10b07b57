// Searching in rising arrays that have no missing values.

/** How many entries of a rising array lie below the value. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function isRising(values: readonly number[]): boolean {
  return values.every((value, position) => position === 0 || value >= values[position - 1]);
}
