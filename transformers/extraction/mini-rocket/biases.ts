// What MiniRocket learns.

import * as v from "valibot";
import { double, listOf, wholeNumber } from "../../../src/authoring.js";
import { type Random, randomIndex, sampledIndices, seededRandom } from "../../../src/math/random.js";
import { quantileOfSorted } from "../../../src/math/statistics.js";
import { withScratch } from "../numerics/scratch.js";
import { sortedCopy } from "../numerics/sort.js";
import { type Channels, convolve, MOST_CHANNELS } from "./convolver.js";
import { dilationsFor, featuresPerKernel, KERNEL_COUNT, KERNEL_LENGTH, kernelTaps } from "./kernels.js";

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export interface MiniRocketBiases {
  /** The length that the dilations follow. */
  readonly referenceLength: number;
  /** Whether every training series had that length. */
  readonly equalLengths: boolean;
  /** For each dilation and kernel, the channels that it sums; empty if there is only one. */
  readonly channels: number[][];
  /** One for each feature. */
  readonly biases: number[];
}

/** The series to learn from, each read only when it is drawn. */
export interface TrainingSeries {
  readonly lengths: readonly number[];
  at(position: number): Channels;
}

/** Small sets are likelier: the size is uniform in its logarithm. */
function drawChannels(random: Random, count: number): number[] {
  const size = Math.floor((Math.min(count, MOST_CHANNELS) + 1) ** random());
  return Array.from(sampledIndices(random, count, size));
}

/** Each bias is a quantile of its kernel's output on one series, drawn for that kernel and dilation. */
export function learnBiases(
  training: TrainingSeries,
  referenceLength: number,
  { features, seed }: { readonly features: number; readonly seed: number },
): MiniRocketBiases {
  const random = seededRandom(seed);
  const kernels = kernelTaps();
  const channels: number[][] = [];
  const biases: number[] = [];
  for (const { dilation, features: count } of dilationsFor(referenceLength, features)) {
    for (const taps of kernels) {
      const series = training.at(randomIndex(random, training.lengths.length));
      const drawn = series.length > 1 ? drawChannels(random, series.length) : undefined;
      if (drawn) channels.push(drawn);
      withScratch(() => {
        const sorted = sortedCopy(
          convolve(drawn?.map((channel) => series[channel]) ?? series, taps, dilation),
        );
        for (let bias = 0; bias < count; bias++) {
          biases.push(quantileOfSorted(sorted, ((biases.length + 1) * GOLDEN_RATIO) % 1));
        }
      });
    }
  }
  const equalLengths = training.lengths.every((length) => length === referenceLength);
  return { referenceLength, equalLengths, channels, biases };
}

export function biasesSchema(
  features: number,
  channelCount: number,
  longest: number,
): v.GenericSchema<MiniRocketBiases> {
  const channel = v.pipe(wholeNumber, v.maxValue(channelCount - 1));
  return v.pipe(
    v.strictObject({
      referenceLength: v.pipe(wholeNumber, v.minValue(KERNEL_LENGTH), v.maxValue(longest)),
      equalLengths: v.boolean(),
      channels: v.array(v.pipe(v.array(channel), v.nonEmpty(), v.maxLength(MOST_CHANNELS))),
      biases: listOf(double, KERNEL_COUNT * featuresPerKernel(features)),
    }),
    v.check(
      ({ referenceLength, channels }) =>
        channels.length ===
        (channelCount > 1 ? KERNEL_COUNT * dilationsFor(referenceLength, features).length : 0),
      "the channels do not fit the kernels",
    ),
  );
}
