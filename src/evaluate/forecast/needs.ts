// What a fitted pipeline needs to know of the rows ahead.
import type { Outline, Output } from "../../engine/outline.js";
import type { Lag } from "../../engine/step.js";
import { NopeekError } from "../../errors.js";
import { MEAN_MONTH } from "../../time/dates.js";
import { toDuration } from "../../time/duration.js";
import { meanLength, type Spacing } from "../../time/spacing.js";
import { type Ahead, requireKnown } from "./ahead.js";
import type { Layout } from "./history.js";

/** An input column that a feature reads, no less than `lag` steps back. */
export interface Need {
  readonly feature: string;
  readonly column: string;
  readonly lag: number;
}

/** The inputs behind the features, other than the time, the groups and the target. */
export function needsOf(outline: Outline, features: readonly string[], layout: Layout): Need[] {
  const found = new Map<Output, Map<string, number>>();
  const lagsOf = (output: Output): Map<string, number> => {
    const lags = found.get(output) ?? new Map<string, number>();
    if (found.has(output)) return lags;
    found.set(output, lags);
    for (const column of output.from) {
      const own = stepsOf(output.leastLag?.(output.name, column) ?? 0, layout.spacing);
      const source = output.sources.find(({ name }) => name === column);
      for (const [input, lag] of source ? lagsOf(source) : new Map([[column, 0]]))
        lags.set(input, Math.min(own + lag, lags.get(input) ?? Number.POSITIVE_INFINITY));
    }
    return lags;
  };
  const given = [layout.time, layout.target, ...layout.groupBy];
  return features.flatMap((feature) => {
    const output = outline.outputs.find(({ name }) => name === feature);
    return [...(output ? lagsOf(output) : new Map([[feature, 0]]))]
      .filter(([column]) => !given.includes(column))
      .map(([column, lag]) => ({ feature, column, lag }));
  });
}

/** Refuses a feature that would read a value which nobody knows yet. `mayLack` admits gaps in a known column. */
export function checkNeeds(needs: readonly Need[], ahead: Ahead, mayLack: boolean): void {
  for (const { feature, column, lag } of needs) {
    if (lag >= ahead.horizon) continue;
    if (!ahead.table.has(column)) {
      const reason = `the feature "${feature}" needs future values of "${column}". Give them in "future", or read the column at a lag of ${ahead.horizon} steps or more.`;
      throw new NopeekError("MISSING_COLUMN", reason, { column });
    }
    if (!mayLack) requireKnown(ahead, column, ahead.horizon - lag);
  }
}

function stepsOf(lag: Lag, spacing: Spacing): number {
  if (typeof lag === "number") return lag;
  const { unit, amount } = toDuration(lag);
  // Rounding must not make 7 days fewer than 5 business days.
  return Math.floor((amount * (unit === "months" ? MEAN_MONTH : 1)) / meanLength(spacing) + 1e-9);
}
