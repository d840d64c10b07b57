import { indexScratch } from "./scratch.js";

const LONGEST_GAP = 1;

/** Maxima that follow each other from wide wavelets to narrow ones. */
export interface RidgeLine {
  points: number;
  /** The width and the position of the point added last. */
  width: number;
  position: number;
}

/** The ridge search of Du, Kibbe and Lin (2006), with scipy's settings. `rows[a - 1]` is for the width a. */
export function findRidgeLines(rows: readonly Float64Array[]): RidgeLine[] {
  const lines: RidgeLine[] = [];
  const oldestEndingAt = indexScratch(rows[0].length);
  for (let width = rows.length; width >= 1; width--) {
    oldestEndingAt.fill(-1);
    for (let number = lines.length - 1; number >= 0; number--) {
      if (lines[number].width - width <= LONGEST_GAP + 1) oldestEndingAt[lines[number].position] = number;
    }
    const maxima = maximaOf(rows[width - 1]);
    for (let at = 0; at < maxima.length; at++) {
      const position = maxima[at];
      const nearest = nearestLine(oldestEndingAt, position, width >> 2);
      if (nearest < 0) {
        lines.push({ points: 1, width, position });
      } else {
        lines[nearest].points++;
        lines[nearest].width = width;
        lines[nearest].position = position;
      }
    }
  }
  return lines;
}

/** Where a value exceeds both its neighbours. It does not branch on them, as that is mispredicted. */
function maximaOf(row: Float64Array): Int32Array {
  const positions = indexScratch(row.length);
  let found = 0;
  for (let at = 1; at < row.length - 1; at++) {
    positions[found] = at;
    found += Number(row[at] > row[at - 1]) & Number(row[at] > row[at + 1]);
  }
  return positions.subarray(0, found);
}

/** The older of two that are equally near; -1 if none is within reach. */
function nearestLine(oldestEndingAt: Int32Array, position: number, reach: number): number {
  for (let distance = 0; distance <= reach; distance++) {
    const left = position >= distance ? oldestEndingAt[position - distance] : -1;
    const right = position + distance < oldestEndingAt.length ? oldestEndingAt[position + distance] : -1;
    if (left >= 0 && right >= 0) return Math.min(left, right);
    if (left >= 0 || right >= 0) return Math.max(left, right);
  }
  return -1;
}
