import { slidingSumsModule } from "../wasm/generated/sliding-sums.js";
import { TILE } from "../wasm/layout.js";
import { copyRange } from "./arrays.js";

/** Writes `Σ weights[i] values[from + window + i]`, added up in the order of i, to `out[to + window]`. */
export function correlateWindows(
  values: Float64Array,
  from: number,
  weights: Float64Array,
  windows: number,
  out: Float64Array,
  to: number,
): void {
  const valueCount = weights.length + windows - 1;
  const { exports, base, f64 } = slidingSumsModule.open(
    8 * (weights.length + valueCount + windows + 2 * TILE),
  );
  const weightsAt = base >> 3;
  const valuesAt = weightsAt + weights.length;
  const outAt = valuesAt + valueCount + TILE;
  f64.set(weights, weightsAt);
  copyRange(values, from, valueCount, f64, valuesAt);
  exports.correlate(8 * valuesAt, 8 * weightsAt, weights.length, windows, 8 * outAt);
  copyRange(f64, outAt, windows, out, to);
}
