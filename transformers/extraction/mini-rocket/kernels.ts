// The fixed part of MiniRocket (Dempster, Schmidt and Webb, 2021): its kernels and dilations.

export const KERNEL_LENGTH = 9;
/** The ways to choose the three taps of weight 2. */
export const KERNEL_COUNT = 84;
/** The taps on each side of the middle one. */
export const REACH = 4;
const MOST_DILATIONS = 32;
/** Keeps a power that is a whole number from being rounded down. */
const SLACK = 1e-9;

export interface Dilation {
  readonly dilation: number;
  /** How many features each kernel has at this dilation. */
  readonly features: number;
}

/** Each kernel's taps of weight 2, in lexicographic order. */
export function kernelTaps(): number[][] {
  const kernels: number[][] = [];
  for (let first = 0; first < KERNEL_LENGTH; first++) {
    for (let second = first + 1; second < KERNEL_LENGTH; second++) {
      for (let third = second + 1; third < KERNEL_LENGTH; third++) kernels.push([first, second, third]);
    }
  }
  return kernels;
}

export function featuresPerKernel(features: number): number {
  return Math.floor(features / KERNEL_COUNT);
}

/** Dilations spaced evenly in the logarithm, up to the one at which a kernel spans the series. */
export function dilationsFor(length: number, features: number): Dilation[] {
  const perKernel = featuresPerKernel(features);
  const candidates = Math.min(perKernel, MOST_DILATIONS);
  const widest = (length - 1) / (KERNEL_LENGTH - 1);
  const occurrences = new Map<number, number>();
  for (let step = 0; step < candidates; step++) {
    const dilation = Math.floor(widest ** (step / Math.max(1, candidates - 1)) + SLACK);
    occurrences.set(dilation, (occurrences.get(dilation) ?? 0) + 1);
  }
  const shares = [...occurrences.values()].map((count) => Math.floor((count * perKernel) / candidates));
  const leftOver = shares.reduce((rest, share) => rest - share, perKernel);
  return [...occurrences.keys()].map((dilation, rank) => ({
    dilation,
    features: shares[rank] + Number(rank < leftOver),
  }));
}
