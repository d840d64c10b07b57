import type { Contract } from "./contract.js";
import { blackValue } from "./european.js";

/**
 * Values an American option on a tree whose two branches are equally likely, which holds at any volatility.
 * The last step is Black's formula, so the value does not jump about as nodes cross the strike. There are
 * three nodes on the first day, with the spot in the middle, and delta and gamma are read from them.
 */
export class BinomialTree {
  value = Number.NaN;
  delta = Number.NaN;
  gamma = Number.NaN;
  private readonly values: Float64Array;
  /** Each node's price over that of its step's lowest node. */
  private readonly ladder: Float64Array;

  constructor(private readonly steps: number) {
    this.values = new Float64Array(steps + 2);
    this.ladder = new Float64Array(steps + 2);
  }

  evaluate({ side, spot, strike, years, rate, payout }: Contract, volatility: number): void {
    const { steps, values, ladder } = this;
    const stepYears = years / steps;
    const move = volatility * Math.sqrt(stepYears);
    const rung = Math.exp(2 * move);
    const down = (2 * Math.exp((rate - payout) * stepYears)) / (1 + rung);
    const discount = Math.exp(-rate * stepYears);
    const afterPayout = Math.exp(-payout * stepYears);

    let lowest = (spot / rung) * down ** (steps - 1);
    for (let node = 0; node < steps + 2; node++) {
      ladder[node] = node === 0 ? 1 : ladder[node - 1] * rung;
      const price = lowest * ladder[node];
      const held = blackValue(side, price * afterPayout, strike * discount, move);
      values[node] = Math.max(held, side * (price - strike));
    }
    const weight = discount / 2;
    for (let nodes = steps + 1; nodes >= 3; nodes--) {
      lowest /= down;
      for (let node = 0; node < nodes; node++) {
        const held = weight * (values[node] + values[node + 1]);
        const exercised = side * (lowest * ladder[node] - strike);
        values[node] = held > exercised ? held : exercised;
      }
    }
    this.readFirstDay(spot - spot / rung, spot * rung - spot);
  }

  /** The slope and curvature at the spot of the parabola through the three nodes. */
  private readFirstDay(gapBelow: number, gapAbove: number): void {
    const { values } = this;
    const slopeBelow = (values[1] - values[0]) / gapBelow;
    const slopeAbove = (values[2] - values[1]) / gapAbove;
    this.value = values[1];
    this.gamma = (2 * (slopeAbove - slopeBelow)) / (gapBelow + gapAbove);
    this.delta = slopeBelow + (this.gamma * gapBelow) / 2;
  }
}
