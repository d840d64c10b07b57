// The search of a k-d tree for the exact nearest points. src/math/neighbor-index.ts builds and lays out the tree.
import { doubleAt, intAt, setDouble, setInt } from "./shared/memory";
import { AbsoluteGaps, SquaredGaps, sumEight, TILE } from "./shared/pair-sums";

// A node starts with four whole numbers. A leaf goes on with tiles: the rows of eight points, then their columns.
// A branch goes on with its children's boxes: for each coordinate, the left and right lows, then the highs.
const POINT_COUNT = 0;
const EARLIEST_ROW = 1;
const LEFT = 2;
const RIGHT = 3;
const HEADER_BYTES = 16;
const ROWS_BYTES = 4 * TILE;
const COLUMN_BYTES = 8 * TILE;

const scanned = memory.data(COLUMN_BYTES, 16);

// The search in hand.
let isEuclidean = true;
let point: usize = 0;
let coordinates = 0;
let leftOut = -1;
let distances: usize = 0;
let rows: usize = 0;
let lastRank = 0;

/** Fills the `neighbors` distances and rows, the nearest first. Euclidean distances are squared. */
export function search(
  root: usize,
  euclidean: bool,
  pointAt: usize,
  coordinateCount: i32,
  leftOutRow: i32,
  neighbors: i32,
  distancesAt: usize,
  rowsAt: usize,
): void {
  isEuclidean = euclidean;
  point = pointAt;
  coordinates = coordinateCount;
  leftOut = leftOutRow;
  distances = distancesAt;
  rows = rowsAt;
  lastRank = neighbors - 1;
  for (let rank = 0; rank < neighbors; rank++) {
    setDouble(distances, rank, Infinity);
    setInt(rows, rank, i32.MAX_VALUE);
  }
  visit(root);
}

function visit(node: usize): void {
  const left = <usize>intAt(node, LEFT);
  const right = <usize>intAt(node, RIGHT);
  if (left === 0) {
    if (isEuclidean) scan<SquaredGaps>(node);
    else scan<AbsoluteGaps>(node);
    return;
  }
  const toBoxes = distancesToBoxes(node + HEADER_BYTES);
  const toLeft = f64x2.extract_lane(toBoxes, 0);
  const toRight = f64x2.extract_lane(toBoxes, 1);
  const isLeftFirst = toLeft <= toRight;
  if (isLeftFirst && beats(toLeft, intAt(left, EARLIEST_ROW), lastRank)) visit(left);
  if (beats(toRight, intAt(right, EARLIEST_ROW), lastRank)) visit(right);
  if (!isLeftFirst && beats(toLeft, intAt(left, EARLIEST_ROW), lastRank)) visit(left);
}

/** Added up as the points' distances are, so that not even rounding takes it above one of them. */
function distancesToBoxes(boxes: usize): v128 {
  const zero = f64x2.splat(0);
  let totals = zero;
  for (let at = 0; at < coordinates; at++) {
    const coordinate = v128.load64_splat(point + 8 * at);
    const below = f64x2.sub(v128.load(boxes + 32 * at), coordinate);
    const above = f64x2.sub(coordinate, v128.load(boxes + 32 * at, 16));
    const gap = f64x2.pmax(zero, f64x2.pmax(below, above));
    totals = f64x2.add(totals, isEuclidean ? f64x2.mul(gap, gap) : gap);
  }
  return totals;
}

/** Equal distances go to the earlier row. */
function beats(distance: f64, row: i32, rank: i32): bool {
  const held = doubleAt(distances, rank);
  return distance < held || (distance === held && row < intAt(rows, rank));
}

function scan<Kind>(leaf: usize): void {
  const tileBytes = ROWS_BYTES + COLUMN_BYTES * coordinates;
  let tile = leaf + HEADER_BYTES;
  for (let left = intAt(leaf, POINT_COUNT); left > 0; left -= TILE, tile += tileBytes) {
    sumEight<Kind>(tile + ROWS_BYTES, COLUMN_BYTES, point, 8, coordinates, scanned);
    const farthest = v128.load64_splat(distances + 8 * lastRank);
    let near = 0;
    for (let pair = 0; pair < TILE; pair += 2) {
      near |= i64x2.bitmask(f64x2.le(v128.load(scanned + 8 * pair), farthest)) << pair;
    }
    for (; near !== 0; near &= near - 1) {
      const lane = ctz(near);
      if (lane < left) offer(doubleAt(scanned, lane), intAt(tile, lane));
    }
  }
}

function offer(distance: f64, row: i32): void {
  if (row === leftOut || !beats(distance, row, lastRank)) return;
  let rank = lastRank;
  for (; rank > 0 && beats(distance, row, rank - 1); rank--) {
    setDouble(distances, rank, doubleAt(distances, rank - 1));
    setInt(rows, rank, intAt(rows, rank - 1));
  }
  setDouble(distances, rank, distance);
  setInt(rows, rank, row);
}
