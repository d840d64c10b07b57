import { type Sample, splitByGroup } from "../../src/authoring.js";
import { indices } from "../../src/math/random.js";

/**
 * Every input at every lag, as columns in the order of `lags` and then of the inputs. A lag counts rows of the
 * same group, and only the rows that have all their values are kept.
 */
export function laggedColumns(sample: Sample, lags: readonly number[]): Float64Array[] {
  const reach = lags.reduce((longest, lag) => Math.max(longest, lag));
  const series = splitByGroup(sample).map(({ part: { inputs, length } }) => {
    const isComplete = (row: number): boolean =>
      row >= reach && lags.every((lag) => inputs.every((values) => !Number.isNaN(values[row - lag])));
    return { inputs, rows: indices(length).filter(isComplete) };
  });
  const length = series.reduce((total, { rows }) => total + rows.length, 0);
  return lags.flatMap((lag) =>
    sample.inputs.map((_, position) => {
      const column = new Float64Array(length);
      let filled = 0;
      for (const { inputs, rows } of series) {
        for (let at = 0; at < rows.length; at++) column[filled++] = inputs[position][rows[at] - lag];
      }
      return column;
    }),
  );
}
