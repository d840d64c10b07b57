import { gaussian, type Random, scramble } from "../../../src/math/random.js";

/** Random numbers that are looked up by row number, so that they need no state and no batch can change them. */
export class RowDraws {
  private readonly key: number;
  private bits = 0;
  private readonly next: Random = () => {
    this.bits = scramble(this.bits + this.key) | 0;
    return (this.bits >>> 0) / 2 ** 32;
  };

  /** @param label Gives draws that are unrelated to those of any other label. */
  constructor(seed: number, label: string) {
    let key = scramble(seed);
    for (let at = 0; at < label.length; at++) key = scramble(key + label.charCodeAt(at));
    this.key = key | 0;
  }

  /** In [0, 1). */
  uniform(row: number): number {
    this.bits = scramble(row) | 0;
    return this.next();
  }

  normal(row: number): number {
    this.bits = scramble(row) | 0;
    return gaussian(this.next);
  }
}
