// What the features share that compare each row with the training rows, or with a sample of them: the landmarks.
import * as v from "valibot";
import { cannotLearn, listOf, option, pickRows, type Sample } from "../../src/authoring.js";
import { toRows, zeros } from "../../src/math/linear.js";
import { sampledIndices, seededRandom } from "../../src/math/random.js";
import { requireCompleteRows } from "../common/fit-requirements.js";
import {
  learnScaling,
  type Scaling,
  STANDARDIZE_OPTION,
  scaledCopies,
  scalingEntries,
} from "../common/standardize.js";

export const LANDMARK_OPTIONS = {
  ...STANDARDIZE_OPTION,
  seed: option.count("Seeds the sample, where there are more than `maxRows` training rows.", {
    min: 0,
    default: 0,
  }),
};

export interface Landmarks extends Scaling {
  /** In scaled units, and in the order of the training rows. */
  readonly rows: number[][];
}

interface LandmarkOptions {
  readonly standardize: boolean;
  readonly seed: number;
  readonly maxRows: number;
}

export function checkMaxRows(maxRows: number, fewest: number): string | undefined {
  return maxRows < fewest
    ? `the option "maxRows" is ${maxRows}, but these options need ${fewest}.`
    : undefined;
}

export function learnLandmarks(sample: Sample, options: LandmarkOptions, fewest: number): Landmarks {
  const complete = requireCompleteRows(sample, fewest);
  const scaling = learnScaling(complete.inputs, options.standardize);
  const chosen = sampledIndices(seededRandom(options.seed), complete.length, options.maxRows);
  return { ...scaling, rows: toRows(scaledCopies(pickRows(complete, chosen).inputs, scaling)) };
}

export function requireDistinctRows({ rows }: Landmarks): void {
  if (rows.some((row) => row.some((value, at) => value !== rows[0][at]))) return;
  throw cannotLearn("every column is constant on the training rows, so there are no components.");
}

export function landmarkEntries(
  columnCount: number,
  fewest: number,
): { [Name in keyof Landmarks]: v.GenericSchema<Landmarks[Name]> } {
  const rows = v.pipe(v.array(listOf(v.number(), columnCount)), v.minLength(fewest));
  return { ...scalingEntries(columnCount), rows };
}

/** Works out the outputs of one complete row at a time. */
export interface RowMapper {
  /** Where the row is put, in scaled units. */
  readonly point: Float64Array;
  /** @param landmark The landmark that this training row is, or -1. */
  write(outputs: readonly Float64Array[], row: number, landmark: number): void;
}

type Rows = Pick<Sample, "length" | "inputs">;

export function mapRows(
  { length, inputs }: Rows,
  outputs: readonly Float64Array[],
  { means, scales }: Scaling,
  mapper: RowMapper,
  landmarkOf?: ReadonlyMap<number, number>,
): void {
  const { point } = mapper;
  for (let row = 0; row < length; row++) {
    let isComplete = true;
    for (let at = 0; at < point.length; at++) {
      point[at] = (inputs[at][row] - means[at]) / scales[at];
      if (!Number.isFinite(point[at])) isComplete = false;
    }
    if (isComplete) mapper.write(outputs, row, landmarkOf?.get(row) ?? -1);
  }
}

/** `mapRows` on the rows that the landmarks were chosen from, each of which is told which one it is. */
export function mapFitRows(
  sample: Sample,
  outputCount: number,
  landmarks: Landmarks,
  seed: number,
  mapper: RowMapper,
): Float64Array[] {
  const isComplete = (row: number): boolean => sample.inputs.every((values) => !Number.isNaN(values[row]));
  const complete = [...sample.groups.keys()].filter(isComplete);
  const chosen = sampledIndices(seededRandom(seed), complete.length, landmarks.rows.length);
  const landmarkOf = new Map(Array.from(chosen, (position, landmark) => [complete[position], landmark]));
  const outputs = zeros(outputCount, sample.length).map((output) => output.fill(Number.NaN));
  mapRows(sample, outputs, landmarks, mapper, landmarkOf);
  return outputs;
}
