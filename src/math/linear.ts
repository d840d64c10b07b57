// Linear algebra on columns.

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Adds `factor` times `added` to `target`, and returns that. */
export function addScaled(target: Float64Array, added: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] += factor * added[i];
  return target;
}

/** The sum of the vectors, each times its weight. */
export function combine(
  vectors: readonly Float64Array[],
  weights: ArrayLike<number>,
  length: number,
): Float64Array {
  const total = new Float64Array(length);
  for (const [at, vector] of vectors.entries()) addScaled(total, vector, weights[at]);
  return total;
}

/**
 * The R of a QR decomposition, by modified Gram-Schmidt; the columns are overwritten. It has the singular
 * values and right singular vectors of the columns, in a matrix whose size does not depend on their length.
 */
export function triangularFactor(columns: readonly Float64Array[]): number[][] {
  return columns.map((column, position) => {
    const line = columns.map(() => 0);
    const norm = Math.sqrt(dot(column, column));
    if (norm === 0) return line;
    line[position] = norm;
    for (let i = 0; i < column.length; i++) column[i] /= norm;
    for (let later = position + 1; later < columns.length; later++) {
      const other = columns[later];
      const overlap = dot(column, other);
      line[later] = overlap;
      for (let i = 0; i < column.length; i++) other[i] -= overlap * column[i];
    }
    return line;
  });
}

/** The vector or its opposite, whichever has its largest entry in magnitude positive. */
export function withFixedSign(vector: readonly number[]): number[] {
  const largest = vector.reduce((best, entry) => (Math.abs(entry) > Math.abs(best) ? entry : best), 0);
  return vector.map((entry) => (largest < 0 ? 0 - entry : entry + 0));
}

export function zeros(lines: number, length: number): Float64Array[] {
  return Array.from({ length: lines }, () => new Float64Array(length));
}

export function toVectors(lines: readonly (readonly number[])[]): Float64Array[] {
  return lines.map((line) => Float64Array.from(line));
}

/** Rows as columns, or columns as rows. There must be at least one. */
export function transpose(lines: readonly ArrayLike<number>[]): Float64Array[] {
  const turned = zeros(lines[0].length, lines.length);
  for (const [position, line] of lines.entries()) {
    for (let at = 0; at < turned.length; at++) turned[at][position] = line[at];
  }
  return turned;
}

/** Columns as plain rows, the form in which they are saved. */
export function toRows(columns: readonly Float64Array[]): number[][] {
  return Array.from(columns[0], (_, row) => columns.map((column) => column[row]));
}

/**
 * Replaces the lower triangle of a symmetric matrix by the L for which it is `L Lᵀ`. False if the matrix is not
 * positive definite to the precision of a double.
 */
export function cholesky(matrix: readonly Float64Array[]): boolean {
  for (let row = 0; row < matrix.length; row++) {
    const line = matrix[row];
    const noise = matrix.length * Number.EPSILON * line[row];
    for (let column = 0; column <= row; column++) {
      const above = matrix[column];
      let rest = line[column];
      for (let at = 0; at < column; at++) rest -= line[at] * above[at];
      if (column === row && !(rest > noise)) return false;
      line[column] = column === row ? Math.sqrt(rest) : rest / above[column];
    }
  }
  return true;
}

/** Replaces b by the x of `L x = b`, for a lower triangular L. */
export function solveLower(lower: readonly Float64Array[], b: Float64Array): Float64Array {
  for (let row = 0; row < lower.length; row++) {
    const line = lower[row];
    let rest = b[row];
    for (let at = 0; at < row; at++) rest -= line[at] * b[at];
    b[row] = rest / line[row];
  }
  return b;
}

/** Replaces b by the x of `Lᵀ x = b`, for a lower triangular L. */
export function solveLowerTransposed(lower: readonly Float64Array[], b: Float64Array): Float64Array {
  for (let row = lower.length - 1; row >= 0; row--) {
    const line = lower[row];
    const solved = b[row] / line[row];
    b[row] = solved;
    for (let at = 0; at < row; at++) b[at] -= line[at] * solved;
  }
  return b;
}
