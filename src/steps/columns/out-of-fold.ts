// The outputs of the training rows, for a feature that reads the target: each from a model that never saw its label.

import type { LabelTiming } from "../../engine/label-timing.js";
import { indices, seededRandom, shuffledIndices } from "../../math/random.js";
import type { StepOptions } from "../../options/settings.js";
import { pickRows, type Sample } from "../learning/sample.js";
import type { TrainingPart } from "../learning/training.js";
import { type BlockJob, runBlocks } from "./block-loop.js";
import type { ColumnSpec } from "./definition.js";
import type { Unit } from "./unit.js";

/** With times, the model is learned anew whenever the rows so far have grown by this fraction. */
const GROWTH_BETWEEN_FITS = 1 / 16;

/** Positions in a sample. */
interface Fold {
  readonly learnFrom: Int32Array;
  readonly heldOut: Int32Array;
}

export function runOutOfFold(
  { definition, options }: ColumnSpec,
  unit: Unit,
  { sample, inputRows, timing }: TrainingPart,
  job: BlockJob,
): void {
  const isOrdered = sample.times.length > 0 || timing !== undefined;
  const growth = definition.refitGrowth ?? GROWTH_BETWEEN_FITS;
  const folds = isOrdered ? timeFolds(sample, timing, growth) : dealtFolds(sample, options);
  for (const { learnFrom, heldOut } of folds) {
    // Too few rows are to be expected in a fold, and leave its outputs NaN.
    const model = unit.tryToLearn(pickRows(sample, learnFrom));
    const order = heldOut.map((position) => inputRows[position]);
    if (model) runBlocks({ ...job, order }, 0, order.length, {}, model);
  }
}

/** The cuts depend on earlier rows alone, so adding later rows to a fit moves none of them. */
function* timeFolds(sample: Sample, timing: LabelTiming | undefined, growth: number): Generator<Fold> {
  const { length } = sample;
  const clock = timing?.now ?? sample.times;
  const positions = indices(length);
  for (let start = 0; start < length; ) {
    let end = Math.min(length, start + Math.max(1, Math.floor(start * growth)));
    while (end < length && clock[end] === clock[end - 1]) end++;
    const earlier = positions.subarray(0, start);
    const learnFrom = timing
      ? earlier.filter((position) => timing.knownAt[position] <= clock[start])
      : earlier;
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
