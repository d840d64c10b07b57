// The kinds of moving average that `movingAverageType` chooses from.
import { KaufmanAverage, McGinleyAverage } from "./adaptive-averages.js";
import type { Average } from "./average.js";
import {
  DoubleExponentialAverage,
  exponentialAverage,
  TripleExponentialAverage,
  t3Average,
  wilderAverage,
  ZeroLagAverage,
  zeroLagRows,
} from "./exponential-averages.js";
import { GaussianAverage } from "./gaussian-average.js";
import {
  HullAverage,
  hullSmoothingRows,
  LinearAverage,
  SimpleAverage,
  triangularAverage,
} from "./window-averages.js";

interface Kind {
  create(period: number): Average;
  /** The inputs up to and including the first output. By default, the period. */
  warmUp?(period: number): number;
}

const KINDS = {
  simple: { create: (n) => new SimpleAverage(n) },
  exponential: { create: (n) => exponentialAverage(n) },
  wilders: { create: wilderAverage },
  linearWeightedMovingAverage: { create: (n) => new LinearAverage(n) },
  doubleExponential: { create: (n) => new DoubleExponentialAverage(n), warmUp: (n) => 2 * n - 1 },
  tripleExponential: { create: (n) => new TripleExponentialAverage(n), warmUp: (n) => 3 * n - 2 },
  triangular: { create: triangularAverage },
  t3: { create: (n) => t3Average(n), warmUp: (n) => 6 * n - 5 },
  kama: { create: (n) => new KaufmanAverage(n), warmUp: (n) => n + 1 },
  hull: { create: (n) => new HullAverage(n), warmUp: (n) => n + hullSmoothingRows(n) - 1 },
  alma: { create: (n) => new GaussianAverage(n) },
  zlema: { create: (n) => new ZeroLagAverage(n), warmUp: (n) => n + zeroLagRows(n) },
  mgd: { create: (n) => new McGinleyAverage(n) },
} satisfies Record<string, Kind>;

export type AverageType = keyof typeof KINDS;

export const AVERAGE_TYPES = /* @__PURE__ */ Object.keys(KINDS) as AverageType[];

export function createAverage(type: AverageType, period: number): Average {
  return KINDS[type].create(period);
}

/** The inputs that an average takes up to and including its first output. */
export function averageWarmUp(type: AverageType, period: number): number {
  const kind: Kind = KINDS[type];
  return kind.warmUp?.(period) ?? period;
}
