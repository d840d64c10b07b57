// Searching in rising arrays that have no missing values.

/** How many of the sorted values are below `limit`. It does not branch on them, as that is mispredicted. */
export function countBelow(sorted: ArrayLike<number>, limit: number): number {
  let base = 0;
  for (let rest = sorted.length; rest > 1; rest -= rest >> 1) {
    base += -Number(sorted[base + (rest >> 1) - 1] < limit) & (rest >> 1);
  }
  return base + Number(sorted[base] < limit);
}

/** How many of the sorted values are at most `limit`. */
export function countUpTo(sorted: ArrayLike<number>, limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function isRising(values: readonly number[]): boolean {
  return values.every((value, position) => position === 0 || value >= values[position - 1]);
}
