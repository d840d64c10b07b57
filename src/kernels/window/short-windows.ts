// A short window is cheaper to scan than to track, and needs no memory of its own. These take its values in the order
// of the head and the tail, so they give the exact output of `PivotTracker`, and a window may pass from one to the other.
import type { WindowView } from "./view.js";

export const LONGEST_SCANNED = 8;

export function scanSums(view: WindowView, isMean: boolean, out: Float64Array): void {
  const { stretchCount, minPeriods } = view;
  for (let number = 0; number < stretchCount; number++) {
    let { values, first, from, to, start, pivot, present } = view.stretch(number);
    for (let at = from; at < to; at++, start++) {
      if (start > pivot) pivot = at;
      let head = 0;
      let tail = 0;
      let anchor = Number.NaN;
      let isFlat = true;
      // Forward from the pivot, and then back from it.
      for (let step = 0; step <= at - start; step++) {
        const isInHead = pivot + step <= at;
        const value = values[isInHead ? pivot + step : at - step];
        if (Number.isNaN(value)) continue;
        if (isInHead) head += value;
        else tail += value;
        if (Number.isNaN(anchor)) anchor = value;
        else if (value !== anchor) isFlat = false;
      }
      if (present < minPeriods) out[at - first] = Number.NaN;
      else if (isFlat) out[at - first] = isMean ? anchor : anchor * present;
      else out[at - first] = isMean ? (head + tail) / present : head + tail;
    }
  }
}

/** `sign` is 1 for the maximum and -1 for the minimum. */
export function scanExtremes(view: WindowView, sign: number, out: Float64Array): void {
  const { stretchCount, minPeriods } = view;
  for (let number = 0; number < stretchCount; number++) {
    let { values, first, from, to, start, pivot, present } = view.stretch(number);
    for (let at = from; at < to; at++, start++) {
      if (start > pivot) pivot = at;
      let best = Number.NEGATIVE_INFINITY;
      for (let back = pivot - 1; back >= start; back--)
        if (sign * values[back] > best) best = sign * values[back];
      for (let ahead = pivot; ahead <= at; ahead++)
        if (sign * values[ahead] > best) best = sign * values[ahead];
      out[at - first] = present < minPeriods ? Number.NaN : sign * best;
    }
  }
}
