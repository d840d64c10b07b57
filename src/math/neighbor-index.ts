import { manhattanDistances, squaredDistances } from "./distances.js";
import { indices } from "./random.js";
import { maximum, minimum } from "./statistics.js";

export type Metric = "euclidean" | "manhattan";

/** Among many columns few leaves can be skipped, and long ones are cheaper to scan. */
const LEAF_ROWS_PER_COLUMN = 12;
const NO_ROW = 2 ** 31 - 1;

/** The points from `from` up to `to` in the tree's order, and the box around them. */
interface Node {
  readonly from: number;
  readonly to: number;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  readonly earliestRow: number;
  readonly left: Node | undefined;
  readonly right: Node | undefined;
}

/** A k-d tree that finds the exact nearest points. Equal distances go to the earlier row. */
export class NeighborIndex {
  /** The result of the last search, the nearest first. Euclidean distances are squared. */
  readonly distances: Float64Array;
  readonly rows: Int32Array;
  /** The row of each point in the tree's order. */
  private readonly order: Int32Array;
  private readonly columns: readonly Float64Array[];
  private readonly root: Node;
  private readonly scanned: Float64Array;

  constructor(
    columns: readonly Float64Array[],
    private readonly metric: Metric,
    neighbors: number,
  ) {
    const { length } = columns[0];
    this.distances = new Float64Array(neighbors);
    this.rows = new Int32Array(neighbors);
    this.scanned = new Float64Array(length);
    this.order = indices(length);
    this.root = this.build(columns, 0, length);
    this.columns = columns.map((column) => this.pick(column, 0, length));
  }

  /** Fills `distances` and `rows`. `leftOut` is a row to pass over, or -1. */
  search(point: Float64Array, leftOut: number): void {
    this.distances.fill(Number.POSITIVE_INFINITY);
    this.rows.fill(NO_ROW);
    this.visit(this.root, point, leftOut);
  }

  private pick(column: Float64Array, from: number, to: number): Float64Array {
    const picked = new Float64Array(to - from);
    for (let at = from; at < to; at++) picked[at - from] = column[this.order[at]];
    return picked;
  }

  private build(columns: readonly Float64Array[], from: number, to: number): Node {
    const own = columns.map((column) => this.pick(column, from, to));
    const lows = Float64Array.from(own, minimum);
    const highs = Float64Array.from(own, maximum);
    const rows = this.order.subarray(from, to);
    const earliestRow = rows.reduce((earliest, row) => Math.min(earliest, row));
    if (to - from <= LEAF_ROWS_PER_COLUMN * columns.length) {
      return { from, to, lows, highs, earliestRow, left: undefined, right: undefined };
    }
    const widths = highs.map((high, at) => high - lows[at]);
    const widest = columns[Math.max(0, widths.indexOf(maximum(widths)))];
    rows.sort((a, b) => widest[a] - widest[b] || a - b);
    const middle = (from + to) >>> 1;
    const left = this.build(columns, from, middle);
    return { from, to, lows, highs, earliestRow, left, right: this.build(columns, middle, to) };
  }

  private visit(node: Node, point: Float64Array, leftOut: number): void {
    const { left, right } = node;
    if (!left || !right) {
      this.scan(node, point, leftOut);
      return;
    }
    const toLeft = this.distanceToBox(left, point);
    const toRight = this.distanceToBox(right, point);
    const isLeftFirst = toLeft <= toRight;
    if (isLeftFirst && this.beatsLast(toLeft, left.earliestRow)) this.visit(left, point, leftOut);
    if (this.beatsLast(toRight, right.earliestRow)) this.visit(right, point, leftOut);
    if (!isLeftFirst && this.beatsLast(toLeft, left.earliestRow)) this.visit(left, point, leftOut);
  }

  /** Added up as the points' distances are, so that not even rounding takes it above one of them. */
  private distanceToBox({ lows, highs }: Node, point: Float64Array): number {
    const isSquared = this.metric === "euclidean";
    let total = 0;
    for (let at = 0; at < point.length; at++) {
      const below = lows[at] - point[at];
      const above = point[at] - highs[at];
      if (below > 0) total += isSquared ? below * below : below;
      else if (above > 0) total += isSquared ? above * above : above;
    }
    return total;
  }

  private beatsLast(distance: number, row: number): boolean {
    return this.beats(distance, row, this.rows.length - 1);
  }

  private beats(distance: number, row: number, rank: number): boolean {
    const held = this.distances[rank];
    return distance < held || (distance === held && row < this.rows[rank]);
  }

  private scan({ from, to }: Node, point: Float64Array, leftOut: number): void {
    const { scanned, order, distances, rows } = this;
    const measure = this.metric === "euclidean" ? squaredDistances : manhattanDistances;
    measure(this.columns, from, to, point, scanned);
    const last = rows.length - 1;
    let farthest = distances[last];
    for (let at = from; at < to; at++) {
      const distance = scanned[at];
      if (distance > farthest) continue;
      const row = order[at];
      if (row === leftOut || !this.beats(distance, row, last)) continue;
      let rank = last;
      for (; rank > 0 && this.beats(distance, row, rank - 1); rank--) {
        distances[rank] = distances[rank - 1];
        rows[rank] = rows[rank - 1];
      }
      distances[rank] = distance;
      rows[rank] = row;
      farthest = distances[last];
    }
  }
}
