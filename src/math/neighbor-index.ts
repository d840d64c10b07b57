import { type NeighborsExports, neighborsModule } from "../wasm/generated/neighbors.js";
import { Layout, TILE } from "../wasm/layout.js";
import { Shelf, type ShelfMemory } from "../wasm/shelf.js";
import { buildKdTree, type KdNode } from "./kd-tree.js";

export type Metric = "euclidean" | "manhattan";

// assembly/neighbors.ts describes how a node lies in memory.
const HEADER_BYTES = 16;
const BOXES_BYTES_PER_COLUMN = 32;

const shelf = /* @__PURE__ */ new Shelf(neighborsModule);

/** A k-d tree that finds the exact nearest points. Equal distances go to the earlier row. */
export class NeighborIndex {
  /** The result of the last search, the nearest first. Euclidean distances are squared. */
  readonly distances: Float64Array;
  readonly rows: Int32Array;
  private readonly isEuclidean: boolean;
  private readonly memory: ShelfMemory<NeighborsExports>;
  private readonly root: number;

  constructor(columns: readonly Float64Array[], metric: Metric, neighbors: number) {
    this.distances = new Float64Array(neighbors);
    this.rows = new Int32Array(neighbors);
    this.isEuclidean = metric === "euclidean";
    const tree = buildKdTree(columns);
    const workBytes = 8 * columns.length + this.distances.byteLength + this.rows.byteLength;
    const { memory, address } = shelf.place(bytesOf(tree), workBytes);
    this.memory = memory;
    this.root = this.write(tree, columns, new Layout(address));
  }

  /** Fills `distances` and `rows`. `leftOut` is a row to skip, or -1. */
  search(point: Float64Array, leftOut: number): void {
    const { distances, rows } = this;
    const { exports, f64, i32 } = this.memory.instance;
    const pointAt = this.memory.workAddress;
    const distancesAt = pointAt + 8 * point.length;
    const rowsAt = distancesAt + 8 * rows.length;
    f64.set(point, pointAt / 8);
    exports.search(
      this.root,
      this.isEuclidean,
      pointAt,
      point.length,
      leftOut,
      rows.length,
      distancesAt,
      rowsAt,
    );
    for (let rank = 0; rank < rows.length; rank++) {
      distances[rank] = f64[distancesAt / 8 + rank];
      rows[rank] = i32[rowsAt / 4 + rank];
    }
  }

  /** Returns the node's address. */
  private write(node: KdNode, columns: readonly Float64Array[], layout: Layout): number {
    const { f64, i32 } = this.memory.instance;
    const header = layout.ints(4);
    i32.set([node.rows.length, node.earliestRow, 0, 0], header / 4);
    if (node.children) {
      const [left, right] = node.children;
      for (let at = 0; at < columns.length; at++) {
        f64.set([left.lows[at], right.lows[at], left.highs[at], right.highs[at]], layout.doubles(4) / 8);
      }
      i32.set([this.write(left, columns, layout), this.write(right, columns, layout)], header / 4 + 2);
      return header;
    }
    for (let first = 0; first < node.rows.length; first += TILE) {
      const rows = node.rows.subarray(first, first + TILE);
      i32.set(rows, layout.ints(TILE) / 4);
      for (const column of columns) {
        const start = layout.doubles(TILE) / 8;
        for (let lane = 0; lane < rows.length; lane++) f64[start + lane] = column[rows[lane]];
      }
    }
    return header;
  }
}

function bytesOf({ rows, lows: { length: columns }, children }: KdNode): number {
  if (!children) return HEADER_BYTES + Math.ceil(rows.length / TILE) * TILE * (4 + 8 * columns);
  return HEADER_BYTES + BOXES_BYTES_PER_COLUMN * columns + bytesOf(children[0]) + bytesOf(children[1]);
}
