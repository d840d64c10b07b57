import type { Weighting } from "../../src/authoring.js";

export interface ShapeSettings {
  readonly window: number;
  readonly symmetric: boolean;
  readonly std: number;
  readonly beta: number;
  readonly tau: number;
  readonly center?: number;
}

/** A row's place in a window of `size` points: its `distance` from the middle, and that as a `share` of half the window. */
interface Place {
  readonly index: number;
  readonly size: number;
  readonly distance: number;
  readonly share: number;
}

type Shape = (place: Place, settings: ShapeSettings) => number;

const { PI, abs, cos, exp, sin, sqrt } = Math;
const LONGEST_KEPT_WARM_UP = 256;

function cosineSum(...coefficients: number[]): Shape {
  return ({ index, size }) =>
    coefficients.reduce(
      (sum, a, k) => sum + (k % 2 === 0 ? a : -a) * cos((2 * PI * k * index) / (size - 1)),
      0,
    );
}

/** The modified Bessel function of order 0, from its series of positive terms. */
function besselI0(z: number): number {
  let sum = 1;
  let term = 1;
  for (let k = 1; term > sum * Number.EPSILON ** 2; k++) {
    term *= (z / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

const SHAPES = {
  barthann: ({ share }) => 0.62 - 0.24 * share + 0.38 * cos(PI * share),
  bartlett: ({ share }) => 1 - share,
  blackman: cosineSum(0.42, 0.5, 0.08),
  blackmanharris: cosineSum(0.35875, 0.48829, 0.14128, 0.01168),
  bohman: ({ share }) => (share === 1 ? 0 : (1 - share) * cos(PI * share) + sin(PI * share) / PI),
  cosine: ({ index, size }) => sin((PI * (index + 0.5)) / size),
  exponential: ({ index, distance }, { center, tau }) =>
    exp(-(center === undefined ? distance : abs(index - center)) / tau),
  flattop: cosineSum(0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368),
  gaussian: ({ distance }, { std }) => exp(-0.5 * (distance / std) ** 2),
  hamming: cosineSum(0.54, 0.46),
  hann: cosineSum(0.5, 0.5),
  kaiser: ({ share }, { beta }) => besselI0(beta * sqrt(1 - share ** 2)) / besselI0(beta),
  parzen: ({ distance, size }) => {
    const u = (2 * distance) / size;
    return u <= 0.5 ? 1 - 6 * u ** 2 + 6 * u ** 3 : 2 * (1 - u) ** 3;
  },
  triang: ({ distance, size }) => 1 - (2 * distance) / (size + (size % 2)),
} satisfies Record<string, Shape>;

export type Taper = keyof typeof SHAPES;

export const TAPERS = Object.keys(SHAPES).filter((name): name is Taper => name in SHAPES);

/** The weights of a tapered shape, oldest first. One that is not symmetric is a longer one minus its last point. */
function taperWeights(taper: Taper, length: number, settings: ShapeSettings): Float64Array {
  if (length === 1) return Float64Array.of(1);
  const size = settings.symmetric ? length : length + 1;
  const middle = (size - 1) / 2;
  return new Float64Array(length).map((_, index) => {
    const distance = abs(index - middle);
    return SHAPES[taper]({ index, size, distance, share: distance / middle }, settings);
  });
}

/** Keeps the weights of the full window, and of the short ones that every new group passes through. */
export function taperWeighting(taper: Taper, settings: ShapeSettings): Weighting {
  const kept = new Map<number, Float64Array>();
  const weights = (length: number): Float64Array => {
    const found = kept.get(length);
    if (found) return found;
    const built = taperWeights(taper, length, settings);
    if (length === settings.window || length <= LONGEST_KEPT_WARM_UP) kept.set(length, built);
    return built;
  };
  return { weights };
}
