// What the features that weigh one series by another share.
import { type Block, type Input, multiply, option, wherePresent } from "../../src/authoring.js";

export const WEIGHT_OPTION = { weight: option.text("The column of weights, w.") };

export function weightInput({ weight }: { weight: string }): (Input & { kind: "number" })[] {
  return [{ name: weight, kind: "number" }];
}

/** The products x w and the weights w, both missing wherever x or w is, or the product overflows. */
export function weighRows(block: Block): { products: Float64Array; weights: Float64Array } {
  const products = multiply(block, block.inputs[0], block.inputs[1]);
  for (let row = 0; row < block.length; row++)
    if (!Number.isFinite(products[row])) products[row] = Number.NaN;
  return { products, weights: wherePresent(block, block.inputs[1], products) };
}
