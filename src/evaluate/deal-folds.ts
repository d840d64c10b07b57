import { NopeekError } from "../errors.js";
import { indices, type Random, shuffledIndices } from "../math/random.js";

/**
 * The fold of each row, such that a group stays in one fold, and each stratum is spread evenly. The largest groups are
 * dealt first, each to the fold that has the fewest rows of its strata, and then the fewest rows.
 */
export function dealFolds(
  groups: Int32Array,
  strata: Int32Array,
  foldCount: number,
  random: Random,
): Int32Array {
  const rowsOfGroups: number[][] = [];
  for (const [row, group] of groups.entries()) {
    rowsOfGroups[group] ??= [];
    rowsOfGroups[group].push(row);
  }
  const present = rowsOfGroups.filter(({ length }) => length > 0);
  if (present.length < foldCount) {
    const reason = `${foldCount} folds need as many rows or groups, but there are ${present.length}. Lower "folds".`;
    throw new NopeekError("INVALID_DATA", reason);
  }
  const shuffled = Array.from(shuffledIndices(random, present.length), (at) => present[at]);
  const folds = Array.from(indices(foldCount), (number) => ({
    number,
    size: 0,
    byStratum: new Map<number, number>(),
  }));
  const foldOf = new Int32Array(groups.length);
  for (const rows of shuffled.sort((a, b) => b.length - a.length || strata[a[0]] - strata[b[0]])) {
    const crowding = folds.map(({ byStratum }) =>
      rows.reduce((sum, row) => sum + (byStratum.get(strata[row]) ?? 0), 0),
    );
    const fold = folds.reduce((best, other) =>
      (crowding[other.number] - crowding[best.number] || other.size - best.size) < 0 ? other : best,
    );
    fold.size += rows.length;
    for (const row of rows) {
      foldOf[row] = fold.number;
      fold.byStratum.set(strata[row], (fold.byStratum.get(strata[row]) ?? 0) + 1);
    }
  }
  return foldOf;
}
