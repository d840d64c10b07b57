/** A copy of the values in these rows, in their order. */
export function pickNumbers(values: Float64Array, rows: Int32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = values[rows[at]];
  return picked;
}

/** The reverse of `pickNumbers`: puts each value in its row of `whole`. */
export function placeNumbers(values: Float64Array, rows: Int32Array, whole: Float64Array): void {
  for (let at = 0; at < rows.length; at++) whole[rows[at]] = values[at];
}
