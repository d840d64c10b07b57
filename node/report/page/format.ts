import type { Axis, ColumnReport } from "../model.js";
import { element } from "./dom.js";

export const NOTHING = "–";
export const DRIFT = { moderate: 0.1, strong: 0.25 };

const COMMAS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 20 });
const SMALLEST_P_VALUE = 1e-15;
const DAY = 86_400_000;

export function whole(count: number): string {
  return COMMAS.format(count);
}

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function figure(value: number | null, digits = 4): string {
  if (value === null) return NOTHING;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e7))
    return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  return COMMAS.format(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** The labels of an axis, with as many digits as tell them apart. */
export function tickLabels(ticks: readonly number[]): string[] {
  const step = ticks.length > 1 ? ticks[1] - ticks[0] : Number.POSITIVE_INFINITY;
  const needed = Math.ceil(Math.log10(Math.max(...ticks.map(Math.abs)) / step)) + 2;
  return ticks.map((tick) => figure(tick, Math.min(15, Math.max(3, needed || 0))));
}

export function twoPlaces(value: number | null): string {
  return value === null ? NOTHING : value.toFixed(2).replace("-0.00", "0.00");
}

/** Far smaller values are rounding, or underflow to 0. */
export function pValueText(pValue: number | null): string {
  return pValue !== null && pValue < SMALLEST_P_VALUE ? `<${figure(SMALLEST_P_VALUE)}` : figure(pValue, 2);
}

export function percent(share: number): string {
  return share > 0 && share < 0.001 ? "<0.1%" : `${Number((100 * share).toFixed(1))}%`;
}

export function moment(time: number, { isDate }: Axis): string {
  if (!isDate) return whole(time);
  const text = new Date(time).toISOString();
  return time % DAY === 0 ? text.slice(0, 10) : text.slice(0, 19).replace("T", " ");
}

/** Of all rows, those that are missing after the warm-up. */
export function missingShare({ statistics: { fit, later } }: ColumnReport): number {
  const missing = fit.missing + later.missing;
  return missing / (missing + fit.present + later.present + fit.warmingUp + later.warmingUp);
}

/** The least comes first: by p-value, and among those too small to tell apart, by correlation. */
export function relevanceRank({ relevance }: ColumnReport): number | null {
  if (!relevance || relevance.pValue === null) return null;
  return relevance.pValue < SMALLEST_P_VALUE ? -Math.abs(relevance.correlation.fit ?? 0) : relevance.pValue;
}

export function driftBadge(drift: number | null): HTMLElement {
  const score = drift ?? 0;
  const raised = score >= DRIFT.strong ? "strong" : "moderate";
  return element("span", `badge ${score < DRIFT.moderate ? "" : raised}`, twoPlaces(drift));
}
