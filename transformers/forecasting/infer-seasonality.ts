import {
  type Data,
  type GivenOptions,
  invalidOption,
  option,
  parseOptions,
  toTable,
} from "../../src/authoring.js";
import { locate } from "../../src/errors.js";
import { dot } from "../../src/math/linear.js";
import { presentValues } from "../../src/math/statistics.js";
import { removeLine } from "./detrend.js";
import { readSeries } from "./read-series.js";

const OPTIONS = {
  /** The series, if the data has several columns of numbers. */
  column: option.text("The series.", { optional: true }),
  /** The shortest period to try. Default 2. */
  minPeriod: option.count("The shortest period to try.", { min: 2, default: 2 }),
  /** The longest. By default a third of the non-missing values, and never more than half. */
  maxPeriod: option.count("The longest period to try.", { min: 2, optional: true }),
};

/** By how much a period's score must beat that of no season. */
const MARGIN = 6;
/** A fraction of the variance this small is rounding. Every multiple of an exact period leaves such a one. */
const SMALLEST_UNEXPLAINED = 1e-12;

/** The sum and the number of the values at each phase. */
interface Phases {
  readonly sums: Float64Array;
  readonly counts: Float64Array;
}

/**
 * The period of a series in rows, or null if it has none. It reads all rows, so give it only those of the fit.
 *
 * It subtracts the least-squares line, fits one mean to each phase of each period p, and picks the p with the
 * least `n ln(mean squared residual) + p ln n`, if that beats p = 1 by more than 6. Missing values keep their
 * place and are left out. The cost grows with the rows times `maxPeriod`.
 */
export function inferSeasonality(data: Data, options?: GivenOptions<typeof OPTIONS>): number | null {
  try {
    const { column, minPeriod, maxPeriod } = parseOptions(OPTIONS, options, "inferSeasonality");
    if (maxPeriod !== undefined && maxPeriod < minPeriod) {
      throw invalidOption(`"maxPeriod" is ${maxPeriod}, but must be at least "minPeriod", ${minPeriod}.`);
    }
    return bestPeriod(readSeries(toTable(data), column), minPeriod, maxPeriod);
  } catch (error) {
    throw locate(error, { step: "inferSeasonality" });
  }
}

function bestPeriod(series: Float64Array, shortest: number, maxPeriod: number | undefined): number | null {
  const residuals = presentValues(series);
  const rows = presentValues(series.map((value, row) => (Number.isNaN(value) ? value : row)));
  const count = residuals.length;
  const longest = Math.floor(Math.min(maxPeriod ?? count / 3, count / 2));
  if (longest < shortest || !removeLine(residuals, rows)) return null;

  const byRow = { sums: new Float64Array(series.length), counts: new Float64Array(series.length) };
  for (const [position, row] of rows.entries()) {
    byRow.sums[row] = residuals[position];
    byRow.counts[row] = 1;
  }
  const total = dot(residuals, residuals);
  let best: number | null = null;
  // Scores are counted from that of p = 1, whose one mean explains nothing.
  let bestScore = -MARGIN;
  for (const phases of foldings(byRow, shortest, longest)) {
    const period = phases.sums.length;
    const unexplained = Math.max(SMALLEST_UNEXPLAINED, 1 - explainedSquares(phases) / total);
    const score = count * Math.log(unexplained) + (period - 1) * Math.log(count);
    if (score >= bestScore) continue;
    best = period;
    bestScore = score;
  }
  return best;
}

/** The phases of every period in a range. Those of p come from those of 2p, which spares a pass over the rows. */
function* foldings(byRow: Phases, shortest: number, longest: number): Generator<Phases> {
  for (let top = longest; 2 * top > longest; top--) {
    let phases = byRow;
    for (let period = top; Number.isInteger(period) && period >= shortest; period /= 2) {
      phases = fold(phases, period);
      yield phases;
    }
  }
}

function fold(longer: Phases, period: number): Phases {
  const sums = new Float64Array(period);
  const counts = new Float64Array(period);
  for (let at = 0, phase = 0; at < longer.sums.length; at++) {
    sums[phase] += longer.sums[at];
    counts[phase] += longer.counts[at];
    phase = phase + 1 === period ? 0 : phase + 1;
  }
  return { sums, counts };
}

function explainedSquares({ sums, counts }: Phases): number {
  let squares = 0;
  for (let phase = 0; phase < sums.length; phase++) {
    if (counts[phase] > 0) squares += (sums[phase] * sums[phase]) / counts[phase];
  }
  return squares;
}
