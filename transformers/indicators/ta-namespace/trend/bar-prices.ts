// One price that stands for a whole bar.
import { defineIndicator, midpoint, typicalPrice } from "../../common/index.js";
import { meanBarPrice } from "../../common/mean-bar-price.js";

/**
 * `(O + H + L + C) / 4`. Flat bars give their price.
 *
 * Warm-up: none.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.AveragePrice().update({ open: 4, high: 9, low: 2, close: 5 }); // => { avgprice: 5 }
 */
export class AveragePrice extends defineIndicator({
  type: "ta.AveragePrice",
  summary: "The mean of the open, high, low and close (AVGPRICE).",
  reads: ["open", "high", "low", "close"],
  name: () => "avgprice",
  run(block) {
    meanBarPrice(block, block.outputs[0]);
  },
}) {}

/**
 * `(H + L) / 2`. Flat bars give their price.
 *
 * Warm-up: none.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.MedianPrice().update({ high: 9, low: 2 }); // => { medprice: 5.5 }
 */
export class MedianPrice extends defineIndicator({
  type: "ta.MedianPrice",
  summary: "The middle of the high and the low (MEDPRICE).",
  reads: ["high", "low"],
  name: () => "medprice",
  run(block) {
    midpoint(block, block.inputs[0], block.inputs[1], block.outputs[0]);
  },
}) {}

/**
 * `(H + L + C) / 3`. Flat bars give their price.
 *
 * Warm-up: none.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.TypicalPrice().update({ high: 9, low: 2, close: 7 }); // => { typprice: 6 }
 */
export class TypicalPrice extends defineIndicator({
  type: "ta.TypicalPrice",
  summary: "The mean of the high, low and close (TYPPRICE).",
  reads: ["high", "low", "close"],
  name: () => "typprice",
  run(block) {
    typicalPrice(block, block.outputs[0]);
  },
}) {}

/**
 * `(H + L + 2 C) / 4`. Flat bars give their price.
 *
 * Warm-up: none.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * new ta.WeightedClosePrice().update({ high: 9, low: 3, close: 8 }); // => { wclprice: 7 }
 */
export class WeightedClosePrice extends defineIndicator({
  type: "ta.WeightedClosePrice",
  summary: "The mean of the high, the low and twice the close (WCLPRICE).",
  reads: ["high", "low", "close"],
  name: () => "wclprice",
  run(block) {
    const [high, low, close] = block.inputs;
    midpoint(block, midpoint(block, high, low), close, block.outputs[0]);
  },
}) {}
