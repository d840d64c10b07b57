// A dense solver for a few eigenvectors of a symmetric matrix: Householder's reduction, then QR steps with
// Wilkinson's shift. The reflections and rotations are kept and applied to the wanted vectors alone, which
// saves most of the work of a library's solver, since that forms all n of them.
import { dot } from "./linear.js";

/** Against a matrix whose largest entry is 1, entries of this size cannot change a result. */
const NEGLIGIBLE = Number.EPSILON ** 2;

export interface Eigenpair {
  readonly value: number;
  /** Of length 1. */
  readonly vector: Float64Array;
}

/** `beside[i]` joins the rows i and i + 1. */
interface Tridiagonal {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
}

/** The rotations of one QR step, as a cosine and a sine for each pair of rows from `first` on. */
interface Sweep {
  readonly first: number;
  readonly rotations: Float64Array;
}

/** The `count` eigenpairs at one end, the most extreme first. It reads and overwrites the lower triangle. */
export function extremeEigenpairs(
  matrix: readonly Float64Array[],
  end: "largest" | "smallest",
  count: number,
): Eigenpair[] {
  const scale = normalize(matrix);
  const reduced = tridiagonalize(matrix);
  const sweeps = diagonalize(reduced);
  const values = reduced.diagonal;
  const direction = end === "largest" ? -1 : 1;
  const order = [...values.keys()].sort((a, b) => direction * (values[a] - values[b]));
  return order.slice(0, count).map((position) => {
    const vector = new Float64Array(matrix.length);
    vector[position] = 1;
    for (let step = sweeps.length - 1; step >= 0; step--) rotateBack(sweeps[step], vector);
    for (let row = 1; row < matrix.length; row++) reflect(matrix[row].subarray(0, row), vector);
    return { value: values[position] * scale, vector };
  });
}

/** Divides by the largest entry, so that no square overflows. */
function normalize(matrix: readonly Float64Array[]): number {
  let largest = Number.MIN_VALUE;
  for (const [row, line] of matrix.entries()) {
    for (let column = 0; column <= row; column++) largest = Math.max(largest, Math.abs(line[column]));
  }
  for (const [row, line] of matrix.entries()) {
    for (let column = 0; column <= row; column++) line[column] /= largest;
  }
  return largest;
}

/** Left of the diagonal, each row ends up holding the normal of the mirror that cleared it. */
function tridiagonalize(matrix: readonly Float64Array[]): Tridiagonal {
  const beside = new Float64Array(matrix.length);
  for (let row = matrix.length - 1; row > 0; row--) {
    const normal = matrix[row].subarray(0, row);
    const norm = Math.sqrt(dot(normal, normal));
    if (norm < NEGLIGIBLE) {
      normal.fill(0);
      continue;
    }
    beside[row - 1] = normal[row - 1] > 0 ? -norm : norm;
    normal[row - 1] -= beside[row - 1];
    const length = Math.sqrt(dot(normal, normal));
    for (let at = 0; at < row; at++) normal[at] /= length;
    reflectBothSides(matrix, normal);
  }
  return { diagonal: Float64Array.from(matrix, (line, row) => line[row]), beside };
}

/** `H A H` for the leading rows of A, where `H = I - 2 n nᵀ`. */
function reflectBothSides(matrix: readonly Float64Array[], normal: Float64Array): void {
  const size = normal.length;
  const change = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const line = matrix[row];
    const own = normal[row];
    let total = line[row] * own;
    for (let column = 0; column < row; column++) {
      const entry = line[column];
      total += entry * normal[column];
      change[column] += entry * own;
    }
    change[row] = total;
  }
  const overlap = dot(normal, change);
  for (let row = 0; row < size; row++) change[row] = 2 * (change[row] - overlap * normal[row]);
  for (let row = 0; row < size; row++) {
    const line = matrix[row];
    const own = normal[row];
    const ownChange = change[row];
    for (let column = 0; column <= row; column++)
      line[column] -= own * change[column] + ownChange * normal[column];
  }
}

/** Leaves the eigenvalues on the diagonal. */
function diagonalize(reduced: Tridiagonal): Sweep[] {
  const { diagonal, beside } = reduced;
  const isJoined = (row: number): boolean =>
    Math.abs(beside[row]) >
    NEGLIGIBLE + Number.EPSILON * (Math.abs(diagonal[row]) + Math.abs(diagonal[row + 1]));
  const sweeps: Sweep[] = [];
  for (let last = diagonal.length - 1; last > 0; ) {
    let first = last;
    while (first > 0 && isJoined(first - 1)) first--;
    if (first > 0) beside[first - 1] = 0;
    if (first === last) last--;
    else sweeps.push(sweep(reduced, first, last));
  }
  return sweeps;
}

function sweep({ diagonal, beside }: Tridiagonal, first: number, last: number): Sweep {
  const rotations = new Float64Array(2 * (last - first));
  const halfGap = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = beside[last - 1];
  const shift =
    diagonal[last] - corner ** 2 / (halfGap + (halfGap < 0 ? -1 : 1) * Math.hypot(halfGap, corner));
  let kept = diagonal[first] - shift;
  let bulge = beside[first];
  for (let row = first; row < last; row++) {
    const radius = Math.hypot(kept, bulge);
    const cos = radius === 0 ? 1 : kept / radius;
    const sin = radius === 0 ? 0 : bulge / radius;
    rotations[2 * (row - first)] = cos;
    rotations[2 * (row - first) + 1] = sin;
    if (row > first) beside[row - 1] = radius;
    const mixed = sin * (diagonal[row + 1] - diagonal[row]) + 2 * cos * beside[row];
    diagonal[row] += sin * mixed;
    diagonal[row + 1] -= sin * mixed;
    kept = cos * mixed - beside[row];
    beside[row] = kept;
    bulge = sin * beside[row + 1];
    beside[row + 1] *= cos;
  }
  return { first, rotations };
}

function rotateBack({ first, rotations }: Sweep, vector: Float64Array): void {
  for (let at = rotations.length / 2 - 1; at >= 0; at--) {
    const cos = rotations[2 * at];
    const sin = rotations[2 * at + 1];
    const upper = vector[first + at];
    const lower = vector[first + at + 1];
    vector[first + at] = cos * upper - sin * lower;
    vector[first + at + 1] = sin * upper + cos * lower;
  }
}

function reflect(normal: Float64Array, vector: Float64Array): void {
  const overlap = 2 * dot(normal, vector);
  for (let at = 0; at < normal.length; at++) vector[at] -= overlap * normal[at];
}
