import type { Group } from "../../src/authoring.js";
import type { BarClock } from "./bar-clock.js";
import type { Bar, BarList } from "./bar-list.js";

/** One group's open bar. It has no `rows` while it waits for its first, or stands for a gap to fill. */
export type OpenBar = Bar & { rows: number; end: number; lastClose: number };

/** The input's columns. A tick's one price stands for all four. */
export type Prices = Readonly<Record<"open" | "high" | "low" | "close", Float64Array>> & {
  readonly volume?: Float64Array;
};

export function createOpenBar(): OpenBar {
  const unknown = Number.NaN;
  return {
    rows: 0,
    end: unknown,
    open: unknown,
    high: unknown,
    low: unknown,
    close: unknown,
    volume: 0,
    lastClose: unknown,
  };
}

/** Adds a row to a bar. Each missing part is skipped. */
export function extend(bar: OpenBar, prices: Prices, row: number): void {
  const open = prices.open[row];
  const high = prices.high[row];
  const low = prices.low[row];
  const close = prices.close[row];
  const volume = prices.volume ? prices.volume[row] : 0;
  bar.rows++;
  if (Number.isNaN(bar.open) && Number.isFinite(open)) bar.open = open;
  if (Number.isFinite(high) && !(bar.high >= high)) bar.high = high;
  if (Number.isFinite(low) && !(bar.low <= low)) bar.low = low;
  if (Number.isFinite(close)) bar.close = close;
  if (Number.isFinite(volume)) bar.volume += volume;
}

/** Closes bars into a list. */
export class BarCloser {
  constructor(
    private readonly list: BarList,
    private readonly hasVolume: boolean,
    /** Set where gaps are filled forward. */
    private readonly gapClock: BarClock | undefined,
  ) {}

  close(bar: OpenBar, group: Group, cause: number): void {
    if (this.gapClock && Number.isNaN(bar.close)) bar.open = bar.high = bar.low = bar.close = bar.lastClose;
    if (!this.hasVolume) bar.volume = Number.NaN;
    this.list.add(bar, bar.end, group, cause);
    bar.lastClose = bar.close;
    bar.open = bar.high = bar.low = bar.close = Number.NaN;
    bar.volume = bar.rows = 0;
    bar.end = this.gapClock ? this.gapClock.endAfter(bar.end) : Number.NaN;
  }

  /** Closes the bar, and those of any gap after it, that have ended by a time. */
  closeBy(time: number, bar: OpenBar, group: Group, cause: number): void {
    while (bar.end <= time) this.close(bar, group, cause);
  }
}
