// Series read as sequences of symbols.

import { indexScratch } from "./scratch.js";

/** Cuts the symbols, from the left, into the shortest phrases not yet seen. An unfinished last one does not count. */
export function countPhrases(symbols: Int32Array): number {
  // A trie in a hash table: a phrase is its slot, found from the slot of its start and its last symbol.
  const bits = 33 - Math.clz32(symbols.length);
  const mask = 2 ** bits - 1;
  const root = mask + 2;
  const slots = indexScratch(2 * (mask + 1));
  let phrases = 0;
  for (let i = 0, phrase = root; i < symbols.length; i++) {
    const symbol = symbols[i];
    let slot = Math.imul(phrase ^ Math.imul(symbol, 0x85ebca6b), 0x9e3779b1) >>> (32 - bits);
    while (slots[2 * slot] !== 0 && (slots[2 * slot] !== phrase || slots[2 * slot + 1] !== symbol)) {
      slot = (slot + 1) & mask;
    }
    if (slots[2 * slot] === 0) {
      slots[2 * slot] = phrase;
      slots[2 * slot + 1] = symbol;
      phrases++;
      phrase = root;
    } else {
      phrase = slot + 1;
    }
  }
  return phrases;
}

/** A code below `distinct` for each run. Runs share a code if their values are in the same order. */
export interface PatternCodes {
  readonly codes: Int32Array;
  readonly distinct: number;
}

/**
 * The rank patterns of all runs of a size; of equal values the earlier ranks lower. A run's pattern is that of
 * the run one shorter, and the number of its values that exceed the last: each size costs O(n) more.
 */
export class RankPatterns {
  private size = 1;
  private distinct = 1;
  private readonly codes: Int32Array;
  /** For each value, how many of the `size - 1` before it are greater. */
  private readonly greater: Int32Array;

  constructor(private readonly values: Float64Array) {
    this.codes = indexScratch(values.length);
    this.greater = indexScratch(values.length);
  }

  /** The codes last until the next call. */
  ofSize(size: number): PatternCodes {
    if (size < this.size) {
      this.size = this.distinct = 1;
      this.codes.fill(0);
      this.greater.fill(0);
    }
    while (this.size < size) this.lengthen();
    return { codes: this.codes.subarray(0, this.values.length - size + 1), distinct: this.distinct };
  }

  private lengthen(): void {
    const { values, codes, greater } = this;
    const size = ++this.size;
    const codesPlusOne = indexScratch(this.distinct * size);
    let distinct = 0;
    for (let start = 0, last = size - 1; last < values.length; start++, last++) {
      greater[last] += Number(values[start] > values[last]);
      const pattern = codes[start] * size + greater[last];
      if (codesPlusOne[pattern] === 0) codesPlusOne[pattern] = ++distinct;
      codes[start] = codesPlusOne[pattern] - 1;
    }
    this.distinct = distinct;
  }
}
