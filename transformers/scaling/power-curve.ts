// The Box-Cox and Yeo-Johnson transforms. The second is the first of 1 + |x|, mirrored for a negative x.
import { minimizeBetween } from "../../src/math/minimize.js";
import { maximum, sum, variance } from "../../src/math/statistics.js";

export const POWER_METHODS = ["yeo-johnson", "box-cox"] as const;

type Method = (typeof POWER_METHODS)[number];

/** The search for lambda keeps each power within about e to this exponent, so that its square is finite. */
const LARGEST_EXPONENT = 150;

/** `(xᵖ - 1) / p` from the logarithm of x. */
function boxCox(log: number, power: number): number {
  return power === 0 ? log : Math.expm1(power * log) / power;
}

function logOfBoxCox(value: number, power: number): number {
  return power === 0 ? value : Math.log1p(power * value) / power;
}

function logOf(method: Method, value: number): number {
  if (method === "yeo-johnson") return Math.log1p(Math.abs(value));
  return value > 0 ? Math.log(value) : Number.NaN;
}

function sideOf(value: number): number {
  return value < 0 ? -1 : 1;
}

/** The value that the plain transform takes to 0. */
export function originOf(method: Method): number {
  return method === "box-cox" ? 1 : 0;
}

/**
 * The transform, shifted and scaled so that it takes `pivot` to 0. About the origin it is the plain one, which on
 * values far from 0 can round them all to one number. About a value among them it keeps their digits.
 */
export class PowerCurve {
  /** The logarithm of the factor from this curve's differences to those of the plain transform. */
  readonly logScale: number;
  private readonly side: number;
  private readonly pivotLog: number;
  /** The powers on the pivot's side of 0, and on the other. */
  private readonly power: number;
  private readonly otherPower: number;

  constructor(
    private readonly method: Method,
    lambda: number,
    pivot: number,
  ) {
    this.side = sideOf(pivot);
    this.pivotLog = logOf(method, pivot);
    [this.power, this.otherPower] = this.side > 0 ? [lambda, 2 - lambda] : [2 - lambda, lambda];
    this.logScale = this.power * this.pivotLog;
  }

  apply(value: number): number {
    return this.applyToLog(logOf(this.method, value), sideOf(value));
  }

  applyToLog(log: number, side: number): number {
    const { pivotLog, power } = this;
    if (side === this.side) return side * boxCox(log - pivotLog, power);
    return side * (boxCox(log, this.otherPower) + boxCox(pivotLog, power)) * Math.exp(-this.logScale);
  }

  /** NaN for a number that no value is taken to. */
  invert(transformed: number): number {
    const { side, pivotLog, power } = this;
    const log = pivotLog + logOfBoxCox(side * transformed, power);
    if (this.method === "box-cox") return Math.exp(log);
    if (log >= 0) return side * Math.expm1(log);
    if (side * transformed > 0) return Number.NaN;
    const beyondZero = -side * transformed * Math.exp(this.logScale) - boxCox(pivotLog, power);
    return -side * Math.expm1(logOfBoxCox(beyondZero, this.otherPower));
  }
}

/** The lambda under which the transformed values are likeliest to be normal; 1 if they are all equal. */
export function likeliestLambda(method: Method, values: Float64Array, pivot: number): number {
  const logs = values.map((value) => logOf(method, value));
  const signedLogs = logs.map((log, at) => sideOf(values[at]) * log);
  const pivotLog = sideOf(pivot) * logOf(method, pivot);
  const reach = maximum(signedLogs.map((log) => Math.abs(log - pivotLog)));
  if (reach === 0) return 1;
  const meanLog = sum(signedLogs) / values.length;
  const transformed = new Float64Array(values.length);
  // The negative log-likelihood of a row, up to a constant.
  const cost = (lambda: number): number => {
    const curve = new PowerCurve(method, lambda, pivot);
    for (let at = 0; at < logs.length; at++) transformed[at] = curve.applyToLog(logs[at], sideOf(values[at]));
    return Math.log(variance(transformed, 0)) / 2 + curve.logScale - lambda * meanLog;
  };
  const limit = LARGEST_EXPONENT / reach;
  return minimizeBetween(cost, -limit, limit, 1e-10 * limit);
}
