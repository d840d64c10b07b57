import * as v from "valibot";
import { cannotLearn, defineFeature, listOf, option } from "../../src/authoring.js";
import { extremeEigenpairs } from "../../src/math/eigen.js";
import { dot, toVectors, withFixedSign } from "../../src/math/linear.js";
import { PackedLines } from "../../src/math/packed-lines.js";
import { maximum, mean, minimum } from "../../src/math/statistics.js";
import { numbered } from "../common/numbered.js";
import {
  checkMaxRows,
  LANDMARK_OPTIONS,
  type Landmarks,
  landmarkEntries,
  learnLandmarks,
  mapRows,
  type RowMapper,
  requireDistinctRows,
} from "./landmarks.js";

/** Rounding moves an eigenvalue by up to about this fraction of the largest kernel value, for each row. */
const ROUNDING_SHARE = 8 * Number.EPSILON;

/** A component is the dot product of a row's kernel values with its `coefficients`, minus its offset. */
export interface KernelComponents extends Landmarks {
  readonly coefficients: number[][];
  readonly offsets: number[];
  readonly eigenvalues: number[];
}

interface KernelOptions {
  readonly kernel: "rbf" | "polynomial";
  readonly gamma?: number;
  readonly degree: number;
  readonly coef0: number;
}

/** Writes a point's kernel values against each of the rows. */
type KernelFunction = (point: Float64Array, out: Float64Array) => Float64Array;

function kernelAgainst(rows: readonly number[][], options: KernelOptions): KernelFunction {
  const packed = new PackedLines(rows);
  const { length } = rows;
  const { kernel, gamma = 1 / rows[0].length, degree, coef0 } = options;
  if (kernel === "rbf") {
    return (point, out) => {
      packed.against(point, "squaredDistances", out);
      // Centring takes any constant off again, and without the 1 small distances keep their digits.
      for (let row = 0; row < length; row++) out[row] = Math.expm1(-gamma * out[row]);
      return out;
    };
  }
  return (point, out) => {
    packed.against(point, "products", out);
    for (let row = 0; row < length; row++) out[row] = wholePower(gamma * out[row] + coef0, degree);
    return out;
  };
}

/** Many times as fast as `**`, which allows for any exponent. */
function wholePower(base: number, exponent: number): number {
  let result = 1;
  for (let square = base, rest = exponent; rest > 0; square *= square, rest >>= 1) {
    if (rest & 1) result *= square;
  }
  return result;
}

function learnComponents(landmarks: Landmarks, options: KernelOptions, count: number): KernelComponents {
  const { rows } = landmarks;
  const kernel = kernelAgainst(rows, options);
  const matrix = rows.map((row) => kernel(Float64Array.from(row), new Float64Array(rows.length)));
  const largest = maximum(Float64Array.from(matrix, (line) => Math.max(maximum(line), -minimum(line))));
  const lineMeans = Float64Array.from(matrix, mean);
  const overall = mean(lineMeans);
  if (!Number.isFinite(overall))
    throw cannotLearn('the kernel overflows. Set "standardize", or lower "gamma".');
  for (const [row, line] of matrix.entries()) {
    for (let column = 0; column <= row; column++)
      line[column] += overall - lineMeans[row] - lineMeans[column];
  }
  const noise = ROUNDING_SHARE * rows.length * largest;
  const pairs = extremeEigenpairs(matrix, "largest", count).filter(({ value }) => value > noise);
  if (pairs.length < count) {
    throw cannotLearn(
      `only ${pairs.length} of the ${count} components vary. Lower "components", or set "standardize" if the values are very large or small.`,
    );
  }
  // Coefficients that sum to 0 take the mean of a row's kernel values off by themselves.
  const coefficients = pairs.map(({ value, vector }) => {
    const center = mean(vector);
    return withFixedSign(Array.from(vector, (entry) => (entry - center) / Math.sqrt(value)));
  });
  return {
    ...landmarks,
    coefficients,
    offsets: coefficients.map((line) => dot(Float64Array.from(line), lineMeans)),
    eigenvalues: pairs.map(({ value }) => value),
  };
}

function componentMapper(
  { rows, coefficients, offsets }: KernelComponents,
  options: KernelOptions,
): RowMapper {
  const kernel = kernelAgainst(rows, options);
  const lines = toVectors(coefficients);
  const point = new Float64Array(rows[0].length);
  const values = new Float64Array(rows.length);
  return {
    point,
    write(outputs, row) {
      kernel(point, values);
      for (let at = 0; at < lines.length; at++) outputs[at][row] = dot(lines[at], values) - offsets[at];
    },
  };
}

/**
 * PCA in the space of a kernel: `"rbf"` is `exp(-gamma distance²)`, and `"polynomial"` is
 * `(gamma dot + coef0)^degree`. It learns the leading unit eigenvectors v and `eigenvalues` e of the training rows'
 * doubly centred kernel matrix, each v with its largest entry positive. A row's outputs `1`, `2`, … are the dot
 * products of its centred kernel values with `v / √e`, which `learned` holds as `coefficients`.
 *
 * It is exact up to `maxRows` complete training rows. With more, it learns from a seeded sample of that many `rows`.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips a row that has one, and such a row's outputs are all NaN.
 *
 * @example
 * const pca = new KernelPCA({ components: 1, kernel: "polynomial", degree: 2, coef0: 0 });
 * pca.fit([-1, 1, 2]).column("kpca__1"); // => [-1, -1, 2]
 * pca.update(3); // => 7
 */
export class KernelPCA extends defineFeature({
  type: "KernelPCA",
  stage: "map",
  summary: "The principal components in the space of a non-linear kernel.",
  options: {
    components: option.count("How many components to keep.", { default: 2 }),
    kernel: option.choice("How two rows are compared.", ["rbf", "polynomial"], { default: "rbf" }),
    gamma: option.number("The kernel's scale. Default: 1 over the number of columns.", {
      above: 0,
      optional: true,
    }),
    degree: option.count("The polynomial kernel's power.", { default: 3 }),
    coef0: option.number("The polynomial kernel's constant.", { default: 1 }),
    maxRows: option.count("The most training rows to keep. Learning costs their cube.", { default: 2000 }),
    ...LANDMARK_OPTIONS,
  },
  reads: "together",
  check: ({ maxRows, components }) => checkMaxRows(maxRows, components + 1),
  name: () => "kpca",
  learn(sample, { options }): KernelComponents {
    const landmarks = learnLandmarks(sample, options, options.components + 1);
    requireDistinctRows(landmarks);
    return learnComponents(landmarks, options, options.components);
  },
  learnedSchema: ({ options: { components }, columns }) =>
    v.pipe(
      v.strictObject({
        ...landmarkEntries(columns.length, components + 1),
        coefficients: listOf(v.array(v.number()), components),
        offsets: listOf(v.number(), components),
        eigenvalues: listOf(v.number(), components),
      }),
      v.check(
        ({ rows, coefficients }) => coefficients.every(({ length }) => length === rows.length),
        "expected a coefficient for each row",
      ),
    ),
  outputs: ({ options }) => numbered(options.components),
  infallible: true,
  prepare: ({ options, learned }) => componentMapper(learned, options),
  run: (block, _state, { learned, prepared }) => mapRows(block, block.outputs, learned, prepared),
}) {}
