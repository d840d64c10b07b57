import * as v from "valibot";
import { cannotLearn, defineFeature, listOf, option } from "../../../src/authoring.js";
import { seededRandom } from "../../../src/math/random.js";
import { isConstant } from "../../../src/math/statistics.js";
import { requireCompleteRows } from "../../common/fit-requirements.js";
import { numbered } from "../../common/numbered.js";
import {
  learnScaling,
  type Scaling,
  scaledCopies,
  scaleInputs,
  scalingEntries,
} from "../../common/standardize.js";
import { forward, type Layer, mirroredWidths, packLayer } from "./network.js";
import { Trainer } from "./trainer.js";

export interface TrainedNetwork extends Scaling {
  readonly layers: Layer<number[]>[];
  /** The mean squared error during each epoch. */
  readonly losses: number[];
}

const widthList: v.GenericSchema<readonly number[]> = v.array(option.count(""));

function hasWidths(layers: readonly Layer<number[]>[], widths: readonly number[]): boolean {
  return layers.every(
    ({ weights, biases }, at) =>
      biases.length === widths[at + 1] &&
      weights.length === widths[at + 1] &&
      weights.every(({ length }) => length === widths[at]),
  );
}

/**
 * Standardizes the columns, and trains a network with Adam to reproduce them through a narrow middle: tanh layers
 * of the `hidden` widths, a linear bottleneck of `components` units, the tanh layers in reverse, and a linear
 * output. The outputs `1`, `2`, … are the bottleneck, and `error` is the row's mean squared reconstruction error in
 * scaled units. `learned` holds the `layers`, the `losses` of the epochs, and the `means` and `scales`.
 *
 * With more than `maxRows` complete training rows, each epoch takes a new seeded sample of that many.
 *
 * Warm-up: none.
 *
 * Missing values: learning skips a row that has one, and such a row's outputs are all NaN.
 *
 * @example
 * const encoder = new Autoencoder({ components: 1 });
 * encoder.fit({ a: [1, 2, 3, 4, 5], b: [2, 4, 6, 8, 10] });
 * encoder.update({ a: 2, b: 4 }).autoencoder__error < 0.01; // => true
 * encoder.update({ a: 1, b: 10 }).autoencoder__error > 1; // => true
 */
export class Autoencoder extends defineFeature({
  type: "Autoencoder",
  stage: "map",
  summary: "The bottleneck and the error of a small network that is trained to reproduce each row.",
  options: {
    components: option.count("The width of the bottleneck.", { default: 2 }),
    hidden: option.custom(
      "The widths of the layers before the bottleneck.",
      "a list of whole numbers",
      widthList,
      {
        default: [16],
      },
    ),
    epochs: option.count("The skips the training rows.", { default: 200 }),
    learningRate: option.number("Adam's step size.", { above: 0, default: 0.01 }),
    batchSize: option.count("The rows of one step.", { default: 32 }),
    maxRows: option.count("The most rows of one epoch.", { default: 5000 }),
    seed: option.count("Seeds the first weights and the order of the rows.", { min: 0, default: 0 }),
  },
  reads: "together",
  learn(sample, { options, columns }): TrainedNetwork {
    const { inputs } = requireCompleteRows(sample, 2);
    if (inputs.every(isConstant)) throw cannotLearn("every column is constant on the training rows.");
    const scaling = learnScaling(inputs, true);
    const widths = mirroredWidths(columns.length, options.hidden, options.components);
    const trainer = new Trainer(scaledCopies(inputs, scaling), widths, options, seededRandom(options.seed));
    const losses = trainer.train();
    if (!losses.every(Number.isFinite)) throw cannotLearn('the training diverged. Lower "learningRate".');
    const layers = trainer.layers.map(({ weights, biases }) => ({
      weights: weights.map((line) => Array.from(line)),
      biases: Array.from(biases),
    }));
    return { ...scaling, layers, losses };
  },
  learnedSchema({ options, columns }) {
    const widths = mirroredWidths(columns.length, options.hidden, options.components);
    const layer = v.strictObject({ weights: v.array(v.array(v.number())), biases: v.array(v.number()) });
    return v.strictObject({
      ...scalingEntries(columns.length),
      layers: v.pipe(
        listOf(layer, widths.length - 1),
        v.check((layers) => hasWidths(layers, widths), "expected layers of the widths in the options"),
      ),
      losses: v.array(v.number()),
    });
  },
  outputs: ({ options }) => [...numbered(options.components), "error"],
  infallible: true,
  prepare: ({ learned }) => learned.layers.map(packLayer),
  run(block, _state, { options: { components, hidden }, learned, prepared: layers }) {
    const { length, outputs } = block;
    const inputs = scaleInputs(block, learned);
    const results = learned.layers.map(({ biases }, layer) =>
      biases.map((_, unit) => (layer === hidden.length ? outputs[unit] : block.scratch())),
    );
    forward(layers, [inputs, ...results], length);
    const errors = outputs[components].fill(0, 0, length);
    for (const [at, rebuilt] of results[results.length - 1].entries()) {
      const input = inputs[at];
      for (let row = 0; row < length; row++) errors[row] += (rebuilt[row] - input[row]) ** 2 / inputs.length;
    }
  },
}) {}
