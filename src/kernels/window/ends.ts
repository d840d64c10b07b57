// The oldest and the newest non-missing value of each window.
import type { WindowView } from "./view.js";

export function writeFirst(view: WindowView, out: Float64Array): void {
  let oldest = 0;
  for (let number = 0; number < view.stretchCount; number++) {
    const { values, first, from, to, start, present } = view.stretch(number);
    for (let at = from; at < to; at++) {
      oldest = Math.max(oldest, start + at - from);
      while (present > 0 && Number.isNaN(values[oldest])) oldest++;
      out[at - first] = present >= view.minPeriods ? values[oldest] : Number.NaN;
    }
  }
}

export function writeLast(view: WindowView, out: Float64Array): void {
  const opening = view.stretch(0);
  let newest = opening.from;
  while (opening.present > 0 && Number.isNaN(opening.values[newest])) newest--;
  for (let number = 0; number < view.stretchCount; number++) {
    const { values, first, from, to, present } = view.stretch(number);
    for (let at = from; at < to; at++) {
      if (!Number.isNaN(values[at])) newest = at;
      out[at - first] = present >= view.minPeriods ? values[newest] : Number.NaN;
    }
  }
}
