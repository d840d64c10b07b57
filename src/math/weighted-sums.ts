// Columns times a matrix. V8 checks the bounds of every load and store, which costs more than the arithmetic, so
// these loops take a tile of columns and sums at a time. The terms are still added in the order of the columns.

const TILE = 4;

/** Each row's sum of the columns times their weights, for the first `length` rows. `out` must be no column. */
export function weightedSum(
  columns: readonly Float64Array[],
  weights: Float64Array,
  length: number,
  out: Float64Array,
): void {
  out.fill(0, 0, length);
  let at = 0;
  for (; at + TILE <= columns.length; at += TILE) {
    const a = columns[at];
    const b = columns[at + 1];
    const c = columns[at + 2];
    const d = columns[at + 3];
    const ofA = weights[at];
    const ofB = weights[at + 1];
    const ofC = weights[at + 2];
    const ofD = weights[at + 3];
    for (let row = 0; row < length; row++) {
      out[row] = out[row] + ofA * a[row] + ofB * b[row] + ofC * c[row] + ofD * d[row];
    }
  }
  addRest(columns, at, weights, length, out);
}

/** `weightedSum` for each line of weights. */
export function weightedSums(
  columns: readonly Float64Array[],
  lines: readonly Float64Array[],
  length: number,
  outs: readonly Float64Array[],
): void {
  const tiledColumns = columns.length - (columns.length % TILE);
  const tiledLines = lines.length - (lines.length % TILE);
  for (let line = 0; line < tiledLines; line++) outs[line].fill(0, 0, length);
  for (let first = 0; first < tiledLines; first += TILE) {
    for (let at = 0; at < tiledColumns; at += TILE) addTile(columns, at, lines, first, length, outs);
  }
  for (let line = 0; line < lines.length; line++) {
    if (line < tiledLines) addRest(columns, tiledColumns, lines[line], length, outs[line]);
    else weightedSum(columns, lines[line], length, outs[line]);
  }
}

function addRest(
  columns: readonly Float64Array[],
  from: number,
  weights: Float64Array,
  length: number,
  out: Float64Array,
): void {
  for (let at = from; at < columns.length; at++) {
    const column = columns[at];
    const weight = weights[at];
    for (let row = 0; row < length; row++) out[row] += weight * column[row];
  }
}

/** Adds the four columns from `at` on to the four sums p, q, r and s from `first` on. */
function addTile(
  columns: readonly Float64Array[],
  at: number,
  lines: readonly Float64Array[],
  first: number,
  length: number,
  outs: readonly Float64Array[],
): void {
  const column0 = columns[at];
  const column1 = columns[at + 1];
  const column2 = columns[at + 2];
  const column3 = columns[at + 3];
  const p = outs[first];
  const q = outs[first + 1];
  const r = outs[first + 2];
  const s = outs[first + 3];
  const p0 = lines[first][at];
  const p1 = lines[first][at + 1];
  const p2 = lines[first][at + 2];
  const p3 = lines[first][at + 3];
  const q0 = lines[first + 1][at];
  const q1 = lines[first + 1][at + 1];
  const q2 = lines[first + 1][at + 2];
  const q3 = lines[first + 1][at + 3];
  const r0 = lines[first + 2][at];
  const r1 = lines[first + 2][at + 1];
  const r2 = lines[first + 2][at + 2];
  const r3 = lines[first + 2][at + 3];
  const s0 = lines[first + 3][at];
  const s1 = lines[first + 3][at + 1];
  const s2 = lines[first + 3][at + 2];
  const s3 = lines[first + 3][at + 3];
  for (let row = 0; row < length; row++) {
    const x0 = column0[row];
    const x1 = column1[row];
    const x2 = column2[row];
    const x3 = column3[row];
    p[row] = p[row] + p0 * x0 + p1 * x1 + p2 * x2 + p3 * x3;
    q[row] = q[row] + q0 * x0 + q1 * x1 + q2 * x2 + q3 * x3;
    r[row] = r[row] + r0 * x0 + r1 * x1 + r2 * x2 + r3 * x3;
    s[row] = s[row] + s0 * x0 + s1 * x1 + s2 * x2 + s3 * x3;
  }
}
