import { reduceRegression, solveReduced } from "../../../../src/math/least-squares.js";
import { dot } from "../../../../src/math/linear.js";

export interface ArimaOrders {
  readonly arOrder: number;
  readonly diffOrder: number;
  readonly maOrder: number;
  readonly period: number;
  readonly intercept: boolean;
}

/** The fewest values that leave both errors a degree of freedom, and the forecast its residuals. */
export function fewestValues({ arOrder, diffOrder, maOrder }: ArimaOrders): number {
  return diffOrder + Math.max(Math.max(arOrder, maOrder) + 2, 2 * maOrder + 1);
}

/** A regression on fixed views of buffers whose contents change from fit to fit. */
class Regression {
  /** Copies for the solver, which overwrites what it is given. */
  private readonly workColumns: Float64Array[];
  private readonly workTarget: Float64Array;

  constructor(
    private readonly columns: readonly Float64Array[],
    private readonly target: Float64Array,
  ) {
    this.workColumns = columns.map((column) => column.slice());
    this.workTarget = target.slice();
  }

  /** The coefficients; all 0 if the columns depend on each other. */
  solve(): Float64Array {
    const { columns, workColumns, workTarget } = this;
    for (let position = 0; position < columns.length; position++)
      workColumns[position].set(columns[position]);
    workTarget.set(this.target);
    const { coefficients, rank } = solveReduced(reduceRegression(workColumns, workTarget));
    return rank === columns.length ? coefficients : coefficients.fill(0);
  }

  /** The target minus the first `count` columns' part of the fit. */
  residuals(coefficients: Float64Array, count: number, out = this.workTarget): Float64Array {
    out.set(this.target);
    for (let position = 0; position < count; position++) {
      const column = this.columns[position];
      for (let at = 0; at < out.length; at++) out[at] -= coefficients[position] * column[at];
    }
    return out;
  }
}

/** For each of `rows` entries from `start` on, the one before it, the one before that, and so on. */
function lagColumns(values: Float64Array, lags: number, start: number, rows: number): Float64Array[] {
  return Array.from({ length: lags }, (_, at) => values.subarray(start - at - 1, start - at - 1 + rows));
}

/** The two-step fit of one window. It holds buffers and the last fit's results, and nothing that carries over. */
export class ArimaModel {
  forecast = Number.NaN;
  arError = Number.NaN;
  maError = 0;
  /** The window, newest first. Each differencing leaves one entry fewer in use. */
  private readonly series: Float64Array;
  /** The first fit's residuals, in line with `series`; 0 where it has none. */
  private readonly errors: Float64Array;
  private readonly fittedErrors: Float64Array;
  private readonly firstFit: Regression;
  private readonly secondFit: Regression;

  constructor(private readonly orders: ArimaOrders) {
    const { arOrder: p, maOrder: q, period, diffOrder, intercept } = orders;
    const length = period - diffOrder;
    const series = new Float64Array(period);
    this.series = series;
    this.errors = new Float64Array(length);
    this.fittedErrors = this.errors.subarray(p);
    this.firstFit = new Regression(lagColumns(series, p, p, length - p), series.subarray(p, length));

    const start = Math.max(p, q);
    const rows = length - start;
    const constant = intercept ? [new Float64Array(rows).fill(1)] : [];
    const columns = [
      ...lagColumns(series, p, p, rows),
      ...lagColumns(this.errors, q, start, rows),
      ...constant,
    ];
    this.secondFit = new Regression(columns, series.subarray(start, length));
  }

  /** Fits the window that ends at `values[newest]`. */
  fit(values: Float64Array, newest: number): void {
    const { series, errors, firstFit, secondFit } = this;
    const { arOrder: p, maOrder: q, intercept } = this.orders;
    let forecast = this.takeDifferences(values, newest);

    let coefficients = firstFit.solve();
    firstFit.residuals(coefficients, p, this.fittedErrors);
    this.arError = dot(errors, errors) / (errors.length - p - 1);
    if (q > 0) {
      coefficients = secondFit.solve();
      const residuals = secondFit.residuals(coefficients, p + q);
      this.maError = dot(residuals, residuals) / (residuals.length - 1);
      if (intercept) forecast += coefficients[p + q];
    }

    for (let lag = 0; lag < p; lag++) forecast += coefficients[lag] * series[lag];
    for (let lag = 0; lag < q; lag++) forecast += coefficients[p + lag] * errors[q + lag + 1];
    this.forecast = forecast;
  }

  /** Fills `series`. Returns what turns a forecast of its next entry into one of the next value. */
  private takeDifferences(values: Float64Array, newest: number): number {
    const { series } = this;
    for (let back = 0; back < series.length; back++) series[back] = values[newest - back];
    let level = 0;
    for (let order = 1; order <= this.orders.diffOrder; order++) {
      level += series[0];
      for (let back = 0; back < series.length - order; back++) series[back] -= series[back + 1];
    }
    return level;
  }
}
