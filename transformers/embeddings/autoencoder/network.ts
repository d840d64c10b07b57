import { PackedLines } from "../../../src/math/packed-lines.js";

/** `weights[unit][input]`. */
export interface Layer<Vector = Float64Array> {
  readonly weights: Vector[];
  readonly biases: Vector;
}

/** A layer that is ready to run. */
export interface PackedLayer {
  readonly weights: PackedLines;
  readonly biases: ArrayLike<number>;
}

export function packLayer({ weights, biases }: Layer<ArrayLike<number>>): PackedLayer {
  return { weights: new PackedLines(weights), biases };
}

/** The widths from the input through the bottleneck to the reconstruction. */
export function mirroredWidths(columns: number, hidden: readonly number[], components: number): number[] {
  return [columns, ...hidden, components, ...[...hidden].reverse(), columns];
}

/** The bottleneck and the reconstruction are linear, so that they can take any value. */
export function hasTanh(layer: number, layerCount: number): boolean {
  return layer !== layerCount / 2 - 1 && layer !== layerCount - 1;
}

/** Passes `length` rows through the layers. `values[0]` holds the input columns, and `values[i + 1]` gets layer i's. */
export function forward(
  layers: readonly PackedLayer[],
  values: readonly (readonly Float64Array[])[],
  length: number,
): void {
  for (let layer = 0; layer < layers.length; layer++) {
    const { weights, biases } = layers[layer];
    const isSquashed = hasTanh(layer, layers.length);
    weights.weightedSums(values[layer], length, values[layer + 1]);
    for (let unit = 0; unit < biases.length; unit++) {
      const out = values[layer + 1][unit];
      const bias = biases[unit];
      for (let row = 0; row < length; row++)
        out[row] = isSquashed ? Math.tanh(out[row] + bias) : out[row] + bias;
    }
  }
}
