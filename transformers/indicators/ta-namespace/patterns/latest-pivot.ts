import { RecordKernel } from "../../../../src/authoring.js";

/** The outputs that say where the latest pivots lie, as they follow the main one. */
export const PIVOT_OUTPUTS = ["highPivot", "periodsSinceHighPivot", "lowPivot", "periodsSinceLowPivot"];

/** The price of the latest pivot of one kind, and how many bars ago it lies. Both are NaN until there is one. */
export class LatestPivot extends RecordKernel {
  readonly state = { price: Number.NaN, age: Number.NaN };

  moveTo(price: number, age: number): void {
    this.state.price = price;
    this.state.age = age;
  }

  /** Writes this bar's outputs, and goes on to the next bar. */
  report(row: number, prices: Float64Array, ages: Float64Array): void {
    prices[row] = this.state.price;
    ages[row] = this.state.age++;
  }
}
