import * as v from "valibot";
import { defineFeature, listOf, option } from "../../src/authoring.js";
import { maximum, mean, quantileOfSorted, sum } from "../../src/math/statistics.js";
import { requireColumns, requireCompleteRows } from "../common/fit-requirements.js";
import { numbered } from "../common/numbered.js";
import {
  learnScaling,
  type Scaling,
  STANDARDIZE_OPTION,
  scaledCopies,
  scaleInputs,
  scalingEntries,
} from "../common/standardize.js";
import { agglomerate, LINKAGES } from "./agglomerate.js";

/** Each may reorder the values. */
const POOLINGS = {
  mean,
  median: (values: Float64Array): number => quantileOfSorted(values.sort(), 0.5),
  max: maximum,
};

export interface ColumnGroups extends Scaling {
  /** The columns behind each output. */
  readonly groups: string[][];
}

/**
 * Groups columns that lie close together on the training rows, and writes each group's pooled value as the outputs `1`,
 * `2`, …, numbered by the group's earliest column. The closest two groups are merged until `clusters` remain.
 * Closeness is the mean (`"average"`), largest (`"complete"`) or smallest (`"single"`) Euclidean distance between
 * their columns, or for `"ward"` the rise in squared error within the groups. `learned` holds the `groups` by name.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips a row that has one. An output is NaN where a column of its group is missing.
 *
 * @example
 * const pooled = new FeatureAgglomeration();
 * pooled.fit({ a: [1, 2], b: [50, 70], c: [3, 2] }).column("agglomerated__1"); // => [2, 2]
 * pooled.learned[0].values.groups; // => [["a", "c"], ["b"]]
 */
export class FeatureAgglomeration extends defineFeature({
  type: "FeatureAgglomeration",
  stage: "map",
  summary: "Pools groups of similar columns.",
  options: {
    clusters: option.count("How many groups to keep.", { default: 2 }),
    linkage: option.choice("How close two groups are.", LINKAGES, { default: "ward" }),
    pooling: option.choice("What to write of a group's values.", ["mean", "median", "max"], {
      default: "mean",
    }),
    ...STANDARDIZE_OPTION,
  },
  reads: "together",
  name: () => "agglomerated",
  learn(sample, { options: { clusters, linkage, standardize }, columns }): ColumnGroups {
    requireColumns("clusters", clusters, columns.length);
    const { inputs } = requireCompleteRows(sample, 1);
    const scaling = learnScaling(inputs, standardize);
    const groups = agglomerate(scaledCopies(inputs, scaling), clusters, linkage);
    return { ...scaling, groups: groups.map((group) => group.map((position) => columns[position])) };
  },
  learnedSchema: ({ options, columns }) =>
    v.strictObject({
      ...scalingEntries(columns.length),
      groups: listOf(v.pipe(v.array(v.picklist(columns)), v.nonEmpty()), options.clusters),
    }),
  outputs: ({ options }) => numbered(options.clusters),
  infallible: true,
  prepare: ({ learned, columns }) =>
    learned.groups.map((names) => ({
      members: names.map((name) => columns.indexOf(name)),
      values: new Float64Array(names.length),
    })),
  run(block, _state, { options, learned, prepared: groups }) {
    const inputs = scaleInputs(block, learned);
    const pool = POOLINGS[options.pooling];
    for (let position = 0; position < groups.length; position++) {
      const { members, values } = groups[position];
      const output = block.outputs[position];
      for (let row = 0; row < block.length; row++) {
        for (let at = 0; at < members.length; at++) values[at] = inputs[members[at]][row];
        if (!Number.isNaN(sum(values))) output[row] = pool(values);
      }
    }
  },
}) {}
