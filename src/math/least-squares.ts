import { dot } from "./linear.js";
import { correlationOfSums } from "./pearson.js";
import { mean } from "./statistics.js";

/** A column counts as dependent when the earlier ones leave no more than this fraction of its norm. */
const DEPENDENT_SHARE = 1e-13;

/**
 * A regression reduced to triangular form. Row i of `triangle` is row i of the R of a QR decomposition of the
 * columns, followed by the target's entry. A column that depends on earlier ones has a row of zeros.
 */
export interface ReducedRegression {
  readonly triangle: readonly Float64Array[];
  /** The sum of squared residuals. Leaving out the last columns adds the squares of their target entries. */
  readonly residualSquares: number;
}

export interface LeastSquaresFit extends ReducedRegression {
  /** One for each column; 0 for a column that depends on earlier ones. */
  readonly coefficients: Float64Array;
  /** The number of independent columns. */
  readonly rank: number;
}

/**
 * The combination of the columns that comes nearest to the target. Add a column of ones for an intercept.
 * The result does not depend on the columns' scales, and the arguments stay as they are.
 */
export function leastSquares(columns: readonly Float64Array[], target: Float64Array): LeastSquaresFit {
  const copies = columns.map((column) => column.slice());
  return solveReduced(reduceRegression(copies, target.slice()));
}

/**
 * Modified Gram-Schmidt with the target as a last column, which is as stable as Householder's method
 * (Björck 1967). It overwrites the columns, and leaves the residuals in `target`.
 */
export function reduceRegression(columns: readonly Float64Array[], target: Float64Array): ReducedRegression {
  const all = [...columns, target];
  const fullNorms = columns.map((column) => Math.sqrt(dot(column, column)));
  let rank = 0;
  const triangle = columns.map((column, position) => {
    const line = new Float64Array(all.length);
    const squares = dot(column, column);
    const norm = Math.sqrt(squares);
    if (norm <= DEPENDENT_SHARE * fullNorms[position] || rank === target.length) return line;
    rank++;
    line[position] = norm;
    for (let later = position + 1; later < all.length; later++) {
      const other = all[later];
      const share = dot(column, other) / squares;
      line[later] = share * norm;
      for (let i = 0; i < column.length; i++) other[i] -= share * column[i];
    }
    return line;
  });
  return { triangle, residualSquares: dot(target, target) };
}

export function solveReduced({ triangle, residualSquares }: ReducedRegression): LeastSquaresFit {
  const count = triangle.length;
  const coefficients = new Float64Array(count);
  let rank = 0;
  for (let position = count - 1; position >= 0; position--) {
    const line = triangle[position];
    if (line[position] === 0) continue;
    rank++;
    let rest = line[count];
    for (let later = position + 1; later < count; later++) rest -= line[later] * coefficients[later];
    coefficients[position] = rest / line[position];
  }
  return { coefficients, rank, triangle, residualSquares };
}

export interface LineFit {
  /** NaN if x is constant, and so is the intercept. */
  readonly slope: number;
  readonly intercept: number;
  /** Pearson's r, within ±1; NaN if x or y is constant. */
  readonly correlation: number;
  /** The sums of squared deviations from the means. */
  readonly xSquares: number;
  readonly ySquares: number;
}

/** The least-squares line of y on x, which by default is 0, 1, 2, … */
export function fitLine(y: Float64Array, x?: Float64Array): LineFit {
  const xMean = x ? mean(x) : (y.length - 1) / 2;
  const yMean = mean(y);
  let xSquares = 0;
  let ySquares = 0;
  let products = 0;
  for (let i = 0; i < y.length; i++) {
    const dx = (x ? x[i] : i) - xMean;
    const dy = y[i] - yMean;
    xSquares += dx * dx;
    ySquares += dy * dy;
    products += dx * dy;
  }
  const slope = products / xSquares;
  const correlation = correlationOfSums(products, xSquares, ySquares);
  return { slope, intercept: yMean - slope * xMean, correlation, xSquares, ySquares };
}
