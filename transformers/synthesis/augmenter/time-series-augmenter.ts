import * as v from "valibot";
import { defineFeature, History, option } from "../../../src/authoring.js";
import { maximum, minimum, variance } from "../../../src/math/statistics.js";
import { requireValues } from "../../common/fit-requirements.js";
import { type Carried, METHODS } from "./methods.js";
import { RowDraws } from "./row-draws.js";

const METHOD_NAMES = ["jitter", "scale", "drift", "quantize", "dropout", "timeWarp"] as const;
const SIZED_BY_FIT = ["jitter", "drift", "quantize"];

/**
 * Disturbed copies of a series, to train on. Each method writes an output of its own name. For `jitter`, `drift`
 * and `quantize` it learns the training rows' `std` (with the divisor n), `min` and `max`. Below, e is a standard
 * normal draw.
 *
 * | method | value |
 * | --- | --- |
 * | `jitter` | `x + strength std e` |
 * | `scale` | `x (1 + strength e)` |
 * | `drift` | x plus a random walk whose steps are a tenth of the jitter's size |
 * | `quantize` | the nearest of `levels` evenly spaced values from `min` to `max` |
 * | `dropout` | with the given `probability`, the last output again; else x |
 * | `timeWarp` | x interpolated at `t - delay`, where the delay wanders smoothly between 0 and `window` |
 *
 * A draw depends only on `seed`, the column's name, the method and the row's number in its group. No method moves
 * a later value to an earlier row.
 *
 * Warm-up: `window + 1` rows for `timeWarp`, and none for the others.
 *
 * Missing values: they come out as NaN; in `timeWarp`, on the rows that read them.
 *
 * @example
 * const augmenter = new TimeSeriesAugmenter({ methods: ["quantize"], levels: 3 });
 * augmenter.fit([0, 2, 4, 9, 10]).column("value__augmented__quantize"); // => [0, 0, 5, 10, 10]
 */
export class TimeSeriesAugmenter extends defineFeature({
  type: "TimeSeriesAugmenter",
  summary: "Data augmentation: seeded noise, drift, quantization, dropout or warping of a series.",
  options: {
    methods: option.list(option.choice("The copies to make.", METHOD_NAMES), { default: METHOD_NAMES }),
    strength: option.number("The size of the noise in `jitter`, `scale` and `drift`.", {
      min: 0,
      default: 0.1,
    }),
    levels: option.count("The values that `quantize` may write.", { min: 2, default: 10 }),
    probability: option.number("The probability of a `dropout`.", { min: 0, max: 1, default: 0.1 }),
    window: option.count("The longest delay of `timeWarp`, in rows.", { default: 10 }),
    seed: option.count("Seeds every draw.", { min: 0, default: 0 }),
  },
  name: () => "augmented",
  warmUp: ({ methods, window }) => (methods.includes("timeWarp") ? window + 1 : 1),
  learns: ({ methods }) => methods.some((method) => SIZED_BY_FIT.includes(method)),
  learn({ inputs }) {
    const values = requireValues(inputs[0]);
    return { std: Math.sqrt(variance(values, 0)), min: minimum(values), max: maximum(values) };
  },
  learnedSchema: () => v.strictObject({ std: v.number(), min: v.number(), max: v.number() }),
  outputs: ({ options }) => options.methods,
  infallible: true,
  fixedState: true,
  prepare: ({ options, learned, columns }) => ({
    settings: { ...options, ...learned },
    draws: options.methods.map((method) => new RowDraws(options.seed, `${method} ${columns[0]}`)),
  }),
  state: ({ options }): Carried => ({
    rows: 0,
    walk: 0,
    lastKept: Number.NaN,
    history: new History(options.window),
  }),
  run(block, state, { options: { methods }, prepared: { settings, draws } }) {
    for (let position = 0; position < methods.length; position++) {
      METHODS[methods[position]](block, state, settings, draws[position], block.outputs[position]);
    }
    state.rows += block.length;
  },
}) {}
