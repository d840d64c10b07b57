// How the columns relate to each other and to the target. Both rest on the sample of the training rows.
import { NopeekError, relevanceTable } from "../../index.js";
import { isNumeric, toNumbers } from "../../src/frame/cells.js";
import { sharedCorrelation } from "../../src/math/pearson.js";
import { sampledIndices, seededRandom } from "../../src/math/random.js";
import { finiteOrNull, toBase64 } from "./encoding.js";
import { type ByPart, type Correlations, NO_CORRELATION, type Relevance } from "./model.js";
import type { Reservoir } from "./reservoir.js";

const MOST_COLUMNS = 1000;
/** Pairs times rows. A wide table is correlated over fewer rows. */
const MOST_PRODUCTS = 4e8;
const LEAST_SHARED_ROWS = 3;

export function correlate(sample: Reservoir): Correlations {
  const chosen = sample.columns.slice(0, MOST_COLUMNS);
  const size = chosen.length;
  const rows = sampledIndices(seededRandom(0), sample.length, Math.floor((2 * MOST_PRODUCTS) / size ** 2));
  const columns = chosen.map((values) => Float64Array.from(rows, (row) => values[row]));
  const matrix = new Int8Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const correlation = sharedCorrelation(columns[i], columns[j], LEAST_SHARED_ROWS);
      const hundredths = Number.isNaN(correlation) ? NO_CORRELATION : Math.round(100 * correlation);
      matrix[i * size + j] = hundredths;
      matrix[j * size + i] = hundredths;
    }
  }
  return { size, rows: rows.length, hundredths: toBase64(matrix) };
}

/** The relevance of the first `count` columns, or the reason why it cannot be told. */
export function assess({ fit, later }: ByPart<Reservoir>, count: number): Relevance[] | string {
  try {
    // By position, since a column's own name could be any text.
    const table = relevanceTable(
      { ...Object.fromEntries(fit.columns.slice(0, count).entries()), target: fit.target },
      { target: "target" },
    );
    const [inFit, inLater] = [fit, later].map(targetCorrelations);
    return Array.from(table.numbers("pValue"), (pValue, position) => ({
      pValue: finiteOrNull(pValue),
      isRelevant: table.numbers("relevant")[position] === 1,
      correlation: { fit: inFit[position], later: inLater[position] },
    }));
  } catch (error) {
    if (error instanceof NopeekError) return `Relevance cannot be tested: ${error.reason}`;
    throw error;
  }
}

function targetCorrelations({ columns, target }: Reservoir): (number | null)[] {
  if (!isNumeric(target)) return columns.map(() => null);
  const labels = toNumbers(target, "target");
  return columns.map((values) => finiteOrNull(sharedCorrelation(values, labels, LEAST_SHARED_ROWS)));
}
