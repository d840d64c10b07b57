import { extremeEigenpairs } from "../../math/eigen.js";
import { addScaled, combine, dot, zeros } from "../../math/linear.js";
import { PackedLines } from "../../math/packed-lines.js";
import { learnStandardScale, presentValues } from "../../math/statistics.js";
import type { Columns, Regressor } from "./learner.js";

/** An eigenvalue below this fraction of the largest is rounding error. */
const NEGLIGIBLE_SHARE = 1e-12;

/** So many columns of a few hundred rows fit the processor's cache. */
const COLUMNS_OF_A_PASS = 128;

/** The principal components of a design: at most as many as it has rows, however many columns it has. */
export interface Components {
  /** Each component's value in each row. They are orthogonal. */
  readonly scores: Columns;
  /** Each component's sum of squares. */
  readonly squares: readonly number[];
  /** The weights of the design's columns that equal these weights of the components. */
  toWeights(coefficients: Float64Array): Float64Array;
}

/** The design matrix of a linear model: standardized columns, in which a missing value stands at the mean. */
export class Design {
  readonly columns: Columns;
  readonly length: number;
  readonly isWide: boolean;
  private readonly scales: readonly { mean: number; std: number }[];

  constructor(columns: Columns) {
    this.length = columns[0].length;
    this.isWide = columns.length > this.length;
    this.scales = columns.map((column) => {
      const present = presentValues(column);
      return present.length > 0 ? learnStandardScale(present) : { mean: 0, std: 1 };
    });
    this.columns = columns.map((column, at) => {
      const { mean, std } = this.scales[at];
      const standard = new Float64Array(column.length);
      for (let row = 0; row < column.length; row++) standard[row] = (column[row] - mean) / std || 0;
      return standard;
    });
  }

  /** Each row's dot product with each row. */
  rowProducts(): Float64Array[] {
    const { columns, length } = this;
    const [products, part] = [zeros(length, length), zeros(length, length)];
    const rows = new PackedLines(zeros(length, COLUMNS_OF_A_PASS));
    for (let from = 0; from < columns.length; from += COLUMNS_OF_A_PASS) {
      const some = columns.slice(from, from + COLUMNS_OF_A_PASS);
      const padded = [...some, ...zeros(COLUMNS_OF_A_PASS - some.length, length)];
      rows.replaceByColumns(padded);
      rows.weightedSums(padded, length, part);
      for (const [row, line] of products.entries()) addScaled(line, part[row], 1);
    }
    return products;
  }

  /** Each column's dot product with a value for each row. */
  columnProducts(values: Float64Array): Float64Array {
    return Float64Array.from(this.columns, (column) => dot(column, values));
  }

  /** From the smaller of the two Gram matrices. */
  components(): Components {
    const { columns, length, isWide } = this;
    const gram = isWide ? this.rowProducts() : columns.map((column) => this.columnProducts(column));
    const all = extremeEigenpairs(gram, "largest", gram.length);
    const pairs = all.filter(({ value }) => value > NEGLIGIBLE_SHARE * all[0].value);
    const squares = pairs.map(({ value }) => value);
    const vectors = pairs.map(({ vector }) => vector);
    if (!isWide) {
      const scores = vectors.map((vector) => combine(columns, vector, length));
      return { scores, squares, toWeights: (coefficients) => combine(vectors, coefficients, columns.length) };
    }
    const scores = pairs.map(({ value, vector }) => vector.map((entry) => entry * Math.sqrt(value)));
    const toWeights = (coefficients: Float64Array): Float64Array => {
      const shares = coefficients.map((coefficient, at) => coefficient / squares[at]);
      return this.columnProducts(combine(scores, shares, length));
    };
    return { scores, squares, toWeights };
  }

  /** Applies weights of the standardized columns to columns in their own units. */
  predictor(weights: Float64Array, intercept: number): Regressor {
    const means = Float64Array.from(this.scales, ({ mean }) => mean);
    const slopes = weights.map((weight, at) => weight / this.scales[at].std);
    return (columns) => {
      const values = new Float64Array(columns[0].length).fill(intercept);
      for (let at = 0; at < slopes.length; at++) {
        const column = columns[at];
        for (let row = 0; row < values.length; row++)
          values[row] += slopes[at] * (column[row] - means[at]) || 0;
      }
      return values;
    };
  }
}
