// Linear algebra on columns.

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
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
