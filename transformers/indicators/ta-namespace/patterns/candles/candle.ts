// The measures that candlestick patterns are written in.
import type { Chart } from "./chart.js";

const LONG_LOOKBACK = 10;
const SHORT_LOOKBACK = 5;

/**
 * The bar a fixed number of rows before the chart's `now`. Each measure is worked out when it is asked for,
 * so a pattern that fails on its first condition costs next to nothing.
 */
export class Candle {
  private before: Candle | undefined;

  constructor(
    private readonly chart: Chart,
    private readonly rowsAgo: number,
  ) {}

  get previous(): Candle {
    this.before ??= new Candle(this.chart, this.rowsAgo + 1);
    return this.before;
  }

  get open(): number {
    return this.chart.open[this.position];
  }

  get high(): number {
    return this.chart.high[this.position];
  }

  get low(): number {
    return this.chart.low[this.position];
  }

  get close(): number {
    return this.chart.close[this.position];
  }

  /** A candle that closes at its open counts as up. */
  get isUp(): boolean {
    return this.close >= this.open;
  }

  get isDown(): boolean {
    return this.close < this.open;
  }

  /** 1 if up, -1 if down. */
  get side(): number {
    return this.isUp ? 1 : -1;
  }

  get body(): number {
    return Math.abs(this.close - this.open);
  }

  /** The upper end of the body. */
  get top(): number {
    return Math.max(this.open, this.close);
  }

  /** The lower end of the body. */
  get bottom(): number {
    return Math.min(this.open, this.close);
  }

  get upperShadow(): number {
    return this.high - this.top;
  }

  get lowerShadow(): number {
    return this.bottom - this.low;
  }

  // The yardsticks. Each is a fraction of a mean over the bars before this one.

  get usualBody(): number {
    return this.totalDistance(this.chart.close, this.chart.open, LONG_LOOKBACK) / LONG_LOOKBACK;
  }

  get usualShadow(): number {
    const { open, high, low, close } = this.chart;
    const shadows =
      this.totalDistance(high, low, LONG_LOOKBACK) - this.totalDistance(close, open, LONG_LOOKBACK);
    return shadows / (2 * LONG_LOOKBACK);
  }

  get tiny(): number {
    return 0.1 * this.meanRange(LONG_LOOKBACK);
  }

  get far(): number {
    return 0.6 * this.meanRange(SHORT_LOOKBACK);
  }

  get near(): number {
    return 0.2 * this.meanRange(SHORT_LOOKBACK);
  }

  /** Prices that lie no further apart than this count as equal. */
  get same(): number {
    return 0.05 * this.meanRange(SHORT_LOOKBACK);
  }

  get isLong(): boolean {
    return this.body > this.usualBody;
  }

  get isShort(): boolean {
    return this.body < this.usualBody;
  }

  get isDoji(): boolean {
    return this.body <= this.tiny;
  }

  get hasShavenTop(): boolean {
    return this.upperShadow < this.tiny;
  }

  get hasShavenBottom(): boolean {
    return this.lowerShadow < this.tiny;
  }

  get isBald(): boolean {
    return Math.max(this.upperShadow, this.lowerShadow) < this.tiny;
  }

  get isMarubozu(): boolean {
    return this.isLong && this.isBald;
  }

  /** 1 if all of this bar is above the other, -1 if below, 0 if they touch. */
  gapFrom(other: Candle): number {
    if (this.low > other.high) return 1;
    return this.high < other.low ? -1 : 0;
  }

  /** The same for the bodies alone. */
  bodyGapFrom(other: Candle): number {
    if (this.bottom > other.top) return 1;
    return this.top < other.bottom ? -1 : 0;
  }

  /** Whether this body reaches beyond the other's at both ends. */
  engulfs(other: Candle): boolean {
    return this.top > other.top && this.bottom < other.bottom;
  }

  /** Whether a price lies strictly inside the body. */
  bodyHolds(price: number): boolean {
    return this.bottom < price && price < this.top;
  }

  private get position(): number {
    return this.chart.now - this.rowsAgo;
  }

  private meanRange(bars: number): number {
    return this.totalDistance(this.chart.high, this.chart.low, bars) / bars;
  }

  private totalDistance(a: Float64Array, b: Float64Array, bars: number): number {
    const end = this.position;
    let total = 0;
    for (let at = end - bars; at < end; at++) total += Math.abs(a[at] - b[at]);
    return total;
  }
}
