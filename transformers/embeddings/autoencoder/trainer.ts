import { dot, transpose, zeros } from "../../../src/math/linear.js";
import { PackedLines } from "../../../src/math/packed-lines.js";
import { type Random, shuffledIndices } from "../../../src/math/random.js";
import { sum } from "../../../src/math/statistics.js";
import { forward, hasTanh, type Layer, type PackedLayer, packLayer } from "./network.js";

/** The constants of Kingma and Ba. The floor is no absolute epsilon: the data is standardized. */
const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;
const GRADIENT_FLOOR = 1e-8;

export interface TrainingOptions {
  readonly epochs: number;
  readonly learningRate: number;
  readonly batchSize: number;
  readonly maxRows: number;
}

/** Cuts one flat array into layers, so that the optimizer can loop over all parameters at once. */
function layersOver(flat: Float64Array, widths: readonly number[]): Layer[] {
  let used = 0;
  const take = (length: number): Float64Array => {
    used += length;
    return flat.subarray(used - length, used);
  };
  return widths.slice(1).map((units, layer) => ({
    weights: Array.from({ length: units }, () => take(widths[layer])),
    biases: take(units),
  }));
}

/** Trains a network with Adam to reproduce its input. */
export class Trainer {
  readonly layers: Layer[];
  private readonly parameters: Float64Array;
  private readonly gradient: Float64Array;
  private readonly gradientLayers: Layer[];
  private readonly gradientMeans: Float64Array;
  private readonly gradientSquares: Float64Array;
  /** For one batch, each unit's values and the loss's slope along them. */
  private readonly values: Float64Array[][];
  private readonly slopes: Float64Array[][];
  /** Copies of the weights: by unit for the way forward, and by input for the way back. */
  private readonly packed: PackedLayer[];
  private readonly outgoing: PackedLines[];
  private readonly batchSize: number;
  private steps = 0;

  constructor(
    private readonly columns: readonly Float64Array[],
    widths: readonly number[],
    private readonly options: TrainingOptions,
    private readonly random: Random,
  ) {
    const count = widths.slice(1).reduce((total, units, layer) => total + units * (widths[layer] + 1), 0);
    [this.parameters, this.gradient, this.gradientMeans, this.gradientSquares] = zeros(4, count);
    this.layers = layersOver(this.parameters, widths);
    this.gradientLayers = layersOver(this.gradient, widths);
    this.batchSize = Math.min(options.batchSize, options.maxRows, columns[0].length);
    this.values = widths.map((units) => zeros(units, this.batchSize));
    this.slopes = widths.map((units) => zeros(units, this.batchSize));
    this.packed = this.layers.map(packLayer);
    this.outgoing = this.layers.map(({ weights }) => new PackedLines(transpose(weights)));
    for (const { weights } of this.layers) {
      // Glorot's range keeps the spread of the values about equal from layer to layer.
      const range = Math.sqrt(6 / (weights.length + weights[0].length));
      for (const line of weights) line.set(line.map(() => range * (2 * random() - 1)));
    }
  }

  /** Returns the mean squared error of each epoch. */
  train(): number[] {
    const { columns, batchSize, options } = this;
    return Array.from({ length: options.epochs }, () => {
      const rows = shuffledIndices(this.random, columns[0].length).subarray(0, options.maxRows);
      let squares = 0;
      for (let from = 0; from < rows.length; from += batchSize) {
        squares += this.learnFrom(rows.subarray(from, from + batchSize));
      }
      return squares / (rows.length * columns.length);
    });
  }

  /** One step. Returns the batch's sum of squared errors. */
  private learnFrom(rows: Int32Array): number {
    const { columns, layers, values, slopes } = this;
    const { length } = rows;
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at];
      const batch = values[0][at];
      for (let row = 0; row < length; row++) batch[row] = column[rows[row]];
    }
    for (const [layer, { weights }] of layers.entries()) this.packed[layer].weights.replace(weights);
    forward(this.packed, values, length);
    let squares = 0;
    for (let at = 0; at < columns.length; at++) {
      const wanted = values[0][at];
      const rebuilt = values[layers.length][at];
      const errors = slopes[layers.length][at];
      // The rows beyond a short last batch get no slope, and so add nothing to the gradient.
      for (let row = 0; row < errors.length; row++)
        errors[row] = row < length ? rebuilt[row] - wanted[row] : 0;
      squares += dot(errors, errors);
    }
    for (let layer = layers.length - 1; layer >= 0; layer--) {
      this.findGradient(layer);
      if (layer > 0) this.passBack(layer);
    }
    this.step(1 / length);
    return squares;
  }

  private findGradient(layer: number): void {
    const { weights, biases } = this.gradientLayers[layer];
    const inputs = this.values[layer];
    for (let unit = 0; unit < weights.length; unit++) {
      const slope = this.slopes[layer + 1][unit];
      const line = weights[unit];
      for (let input = 0; input < inputs.length; input++) line[input] = dot(slope, inputs[input]);
      biases[unit] = sum(slope);
    }
  }

  /** Works out the slopes along a layer's inputs from those along its units. */
  private passBack(layer: number): void {
    const { batchSize } = this;
    const outgoing = this.outgoing[layer];
    outgoing.replaceByColumns(this.layers[layer].weights);
    outgoing.weightedSums(this.slopes[layer + 1], batchSize, this.slopes[layer]);
    if (!hasTanh(layer - 1, this.layers.length)) return;
    for (const [input, value] of this.values[layer].entries()) {
      const slope = this.slopes[layer][input];
      for (let row = 0; row < batchSize; row++) slope[row] *= 1 - value[row] * value[row];
    }
  }

  private step(gradientScale: number): void {
    const { parameters, gradient, gradientMeans: means, gradientSquares: squares } = this;
    this.steps++;
    const unbiasing = Math.sqrt(1 - SQUARE_DECAY ** this.steps) / (1 - MEAN_DECAY ** this.steps);
    const rate = this.options.learningRate * unbiasing;
    for (let at = 0; at < parameters.length; at++) {
      const slope = gradient[at] * gradientScale;
      means[at] = MEAN_DECAY * means[at] + (1 - MEAN_DECAY) * slope;
      squares[at] = SQUARE_DECAY * squares[at] + (1 - SQUARE_DECAY) * slope * slope;
      parameters[at] -= (rate * means[at]) / (Math.sqrt(squares[at]) + GRADIENT_FLOOR);
    }
  }
}
