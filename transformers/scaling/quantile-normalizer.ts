import * as v from "valibot";
import { defineFeature, listOf } from "../../src/authoring.js";
import { isRising } from "../../src/math/sorted.js";
import { type Curve, followCurve } from "../common/curve.js";
import { requireCompleteRows } from "../common/fit-requirements.js";

function curveOf(sorted: readonly number[], reference: readonly number[]): Curve {
  const isLowestRank = (_: number, rank: number): boolean => rank === 0 || sorted[rank] !== sorted[rank - 1];
  return { x: sorted.filter(isLowestRank), y: reference.filter(isLowestRank) };
}

/**
 * Gives all `columns` one distribution, and writes `<column>__<name>` for each. The i-th value of the learned
 * `reference` is the mean of the columns' i-th smallest training values, which `learned` holds as `sorted`. A fit value
 * maps to the reference at its lowest rank. The map is linear between training values, and constant beyond them.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips a row that has one. An output is NaN only where its own column is missing.
 *
 * @example
 * const normalizer = new QuantileNormalizer();
 * normalizer.fit({ a: [1, 2, 3], b: [30, 10, 20] }).column("b__qnorm"); // => [16.5, 5.5, 11]
 * normalizer.update({ a: 1.5, b: 99 }); // => { a__qnorm: 8.25, b__qnorm: 16.5 }
 */
export class QuantileNormalizer extends defineFeature({
  type: "QuantileNormalizer",
  stage: "interact",
  summary: "Maps each column, rank for rank, onto the columns' mean distribution.",
  reads: "together",
  writesPerColumn: true,
  name: () => "qnorm",
  learn(sample) {
    const columns = requireCompleteRows(sample, 1).inputs.map((column) => column.sort());
    const reference = Array.from(
      columns[0],
      (_, rank) => columns.reduce((total, column) => total + column[rank], 0) / columns.length,
    );
    return { reference, sorted: columns.map((column) => Array.from(column)) };
  },
  learnedSchema: ({ columns }) =>
    v.pipe(
      v.strictObject({
        reference: v.pipe(v.array(v.number()), v.nonEmpty()),
        sorted: listOf(v.array(v.number()), columns.length),
      }),
      v.check(
        ({ reference, sorted }) =>
          sorted.every((column) => column.length === reference.length && isRising(column)),
        "expected sorted columns as long as the reference",
      ),
    ),
  outputs: ({ columns }) => columns,
  infallible: true,
  prepare: ({ learned }) => learned.sorted.map((column) => curveOf(column, learned.reference)),
  run({ length, inputs, outputs }, _state, { prepared: curves }) {
    for (let at = 0; at < curves.length; at++) followCurve(curves[at], inputs[at], length, outputs[at]);
  },
}) {}
