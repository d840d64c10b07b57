// The distances from one point to many. The many are held as columns, and `out[row]` is written for the rows
// from `from` up to `to`. The coordinates are added up in their order.

export type Distances = (
  columns: readonly Float64Array[],
  from: number,
  to: number,
  point: Float64Array,
  out: Float64Array,
) => void;

export const squaredDistances: Distances = (columns, from, to, point, out) => {
  for (let row = from; row < to; row++) out[row] = 0;
  let at = 0;
  // Four columns a pass: the loop is bound by its loads and stores, and this saves half of them.
  for (; at + 4 <= columns.length; at += 4) {
    const a = columns[at];
    const b = columns[at + 1];
    const c = columns[at + 2];
    const d = columns[at + 3];
    const inA = point[at];
    const inB = point[at + 1];
    const inC = point[at + 2];
    const inD = point[at + 3];
    for (let row = from; row < to; row++) {
      const alongA = a[row] - inA;
      const alongB = b[row] - inB;
      const alongC = c[row] - inC;
      const alongD = d[row] - inD;
      out[row] = out[row] + alongA * alongA + alongB * alongB + alongC * alongC + alongD * alongD;
    }
  }
  for (; at < columns.length; at++) {
    const column = columns[at];
    const coordinate = point[at];
    for (let row = from; row < to; row++) {
      const along = column[row] - coordinate;
      out[row] += along * along;
    }
  }
};

export const manhattanDistances: Distances = (columns, from, to, point, out) => {
  for (let row = from; row < to; row++) out[row] = 0;
  let at = 0;
  for (; at + 2 <= columns.length; at += 2) {
    const a = columns[at];
    const b = columns[at + 1];
    const inA = point[at];
    const inB = point[at + 1];
    for (let row = from; row < to; row++)
      out[row] = out[row] + Math.abs(a[row] - inA) + Math.abs(b[row] - inB);
  }
  if (at === columns.length) return;
  const last = columns[at];
  for (let row = from; row < to; row++) out[row] += Math.abs(last[row] - point[at]);
};
