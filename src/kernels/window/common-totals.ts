// The statistics that most indicators are made of. Their arithmetic is in assembly/window-totals.ts, which is several
// times as fast on a block. Only what a call reads is copied in, so a single row still costs O(1).

import { copyRange } from "../../math/arrays.js";
import { windowTotalsModule } from "../../wasm/generated/window-totals.js";
import { FIRST_FREE_ADDRESS } from "../../wasm/layout.js";
import type { Totals } from "./pivot-tracker.js";
import { scanExtremes, scanSums } from "./short-windows.js";
import type { Stretch } from "./view.js";

const KINDS = { sum: 0, mean: 1, variance: 2, std: 3, max: 4, min: 5 };

const SCANS: Partial<Record<keyof typeof KINDS, Totals["scan"]>> = {
  sum: (view, out) => scanSums(view, false, out),
  mean: (view, out) => scanSums(view, true, out),
  max: (view, out) => scanExtremes(view, 1, out),
  min: (view, out) => scanExtremes(view, -1, out),
};

// Positions in the module's memory: the head, which starts with the anchor, and then the tail, values and results.
const HEAD = FIRST_FREE_ADDRESS / 8;
const HEAD_SIZE = 3;
const TAIL = HEAD + HEAD_SIZE;

export class CommonTotals implements Totals {
  readonly headSize = HEAD_SIZE;
  readonly width: number;
  readonly scan: Totals["scan"];
  private readonly kind: number;

  /** @param ddof What a variance subtracts from the count before it divides. */
  constructor(
    statistic: keyof typeof KINDS,
    private readonly ddof = 0,
  ) {
    windowTotalsModule.load();
    this.kind = KINDS[statistic];
    this.scan = SCANS[statistic];
    this.width = statistic === "variance" || statistic === "std" ? 2 : 1;
  }

  build({ values, start, pivot }: Stretch, anchorAt: number, store: Float64Array, head: number): void {
    const reach = pivot - start;
    const valuesAt = TAIL + this.width * (reach + 1);
    const { exports, f64 } = openUpTo(valuesAt + reach);
    f64[HEAD] = values[anchorAt];
    copyRange(values, start, reach, f64, valuesAt);
    exports.build(this.kind, 8 * HEAD, 8 * (valuesAt + reach), reach);
    copyRange(f64, HEAD, valuesAt - HEAD, store, head);
  }

  advance(stretch: Stretch, store: Float64Array, head: number, out: Float64Array): void {
    const { values, first, from, to, start, pivot, present } = stretch;
    const { width } = this;
    const count = to - from;
    const back = pivot - start;
    const valuesAt = TAIL + width * count;
    const outAt = valuesAt + count;
    const { exports, f64 } = openUpTo(outAt + count);
    f64[HEAD] = store[head];
    f64[HEAD + 1] = store[head + 1];
    f64[HEAD + 2] = store[head + 2];
    copyRange(store, head + HEAD_SIZE + width * (back + 1 - count), width * count, f64, TAIL);
    copyRange(values, from, count, f64, valuesAt);
    exports.advance(this.kind, 8 * HEAD, back, 8 * valuesAt, count, present, this.ddof, 8 * outAt);
    store[head + 1] = f64[HEAD + 1];
    store[head + 2] = f64[HEAD + 2];
    copyRange(f64, outAt, count, out, from - first);
  }

  takeTurns(stretch: Stretch, end: number, store: Float64Array, head: number, out: Float64Array): void {
    const { values, first, to: pivot, present: rows } = stretch;
    const count = end - pivot;
    const reach = rows - 1;
    const valuesAt = TAIL + this.width * rows;
    const outAt = valuesAt + reach + count;
    const { exports, f64 } = openUpTo(outAt + count);
    copyRange(values, pivot - reach, reach + count, f64, valuesAt);
    exports.takeTurns(this.kind, 8 * HEAD, 8 * (valuesAt + reach), count, rows, this.ddof, 8 * outAt);
    copyRange(f64, HEAD, valuesAt - HEAD, store, head);
    copyRange(f64, outAt, count, out, pivot - first);
  }
}

/** With room for the one value that the module may write past the results. */
function openUpTo(position: number): ReturnType<typeof windowTotalsModule.open> {
  return windowTotalsModule.open(8 * (position + 1 - HEAD));
}
