// The outputs of the fit rows, for a feature that reads the target: each from a model that never saw its label.

import { hasCode } from "../errors.js";
import { indices, seededRandom, shuffledIndices } from "../math/random.js";
import type { Step } from "./binding.js";
import { type Passage, runBlocks } from "./block-loop.js";
import type { Sample, StepOptions } from "./definition.js";
import { type LabelDelay, labelTiming } from "./label-delay.js";
import { pickRows } from "./sample.js";
import type { Share } from "./training.js";
import type { Model, Unit } from "./unit.js";

/** With times, the model is learned anew whenever the rows so far have grown by this share. */
const GROWTH_BETWEEN_FITS = 1 / 16;

/** Positions in a sample. */
interface Fold {
  readonly learnFrom: Int32Array;
  readonly heldOut: Int32Array;
}

export function runOutOfFold(
  { definition, options }: Step,
  unit: Unit,
  { sample, inputRows }: Share,
  passage: Passage,
): void {
  const isOrdered = sample.times.length > 0 || options.labelDelay !== undefined;
  const growth = definition.refitGrowth ?? GROWTH_BETWEEN_FITS;
  const folds = isOrdered ? timeFolds(sample, options.labelDelay, growth) : dealtFolds(sample, options);
  for (const { learnFrom, heldOut } of folds) {
    const model = tryToLearn(unit, pickRows(sample, learnFrom));
    const order = heldOut.map((position) => inputRows[position]);
    if (model) runBlocks({ ...passage, order }, 0, order.length, {}, model);
  }
}

/** Too few rows are to be expected in a fold, and leave its outputs NaN. */
function tryToLearn(unit: Unit, sample: Sample): Model | undefined {
  try {
    return sample.length > 0 ? unit.modelOf(unit.learn(sample)) : undefined;
  } catch (error) {
    if (hasCode(error, "CANNOT_LEARN")) return undefined;
    throw error;
  }
}

/** The cuts depend on earlier rows alone, so adding later rows to a fit moves none of them. */
function* timeFolds(sample: Sample, delay: LabelDelay, growth: number): Generator<Fold> {
  const { length } = sample;
  const { clock, knownAt } = labelTiming(sample, delay);
  const positions = indices(length);
  for (let start = 0; start < length; ) {
    let end = Math.min(length, start + Math.max(1, Math.floor(start * growth)));
    while (end < length && clock[end] === clock[end - 1]) end++;
    const earlier = positions.subarray(0, start);
    const learnFrom =
      delay === undefined ? earlier : earlier.filter((position) => knownAt[position] <= clock[start]);
    yield { learnFrom, heldOut: positions.subarray(start, end) };
    start = end;
  }
}

/** Rows are dealt out in the order of the first input, so that each fold gets its share of every category. */
function* dealtFolds({ inputs, length }: Sample, { folds = 1, seed = 0 }: StepOptions): Generator<Fold> {
  const keys = inputs[0].map((value) => (Number.isNaN(value) ? Number.MAX_VALUE : value));
  const shuffled = Array.from(shuffledIndices(seededRandom(seed), length));
  const foldOf = new Int32Array(length);
  for (const [turn, position] of shuffled.sort((a, b) => keys[a] - keys[b]).entries()) {
    foldOf[position] = turn % folds;
  }
  const positions = indices(length);
  for (let fold = 0; fold < Math.min(folds, length); fold++) {
    yield {
      learnFrom: positions.filter((position) => foldOf[position] !== fold),
      heldOut: positions.filter((position) => foldOf[position] === fold),
    };
  }
}
