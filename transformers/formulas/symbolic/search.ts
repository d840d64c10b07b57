import { fitLine, type LineFit } from "../../../src/math/least-squares.js";
import { type Random, randomIndex } from "../../../src/math/random.js";
import { mean } from "../../../src/math/statistics.js";
import { Breeder } from "./breeder.js";
import { evaluate, type Formula, type FunctionName } from "./formula.js";

const TOURNAMENT_SIZE = 7;
const BREEDING_ATTEMPTS = 3;
const FINALISTS = 100;
/** A formula whose spread is below this fraction of its mean is a constant with rounding errors. */
const ROUNDING_SHARE = 1e-13;

export interface SearchOptions {
  readonly components: number;
  readonly populationSize: number;
  readonly generations: number;
  readonly parsimony: number;
  readonly functions: readonly FunctionName[];
}

export interface Candidate {
  readonly formula: Formula;
  /** The least-squares line of the target on the formula. */
  readonly line: LineFit;
  /** -Infinity for a formula that is constant or overflows. */
  readonly score: number;
}

/** Genetic programming for formulas of the columns that correlate with the target. */
export class FormulaSearch {
  private readonly seen = new Map<string, Candidate>();
  private readonly stack: Float64Array[] = [];

  constructor(
    private readonly columns: readonly Float64Array[],
    private readonly target: Float64Array,
    private readonly options: SearchOptions,
    private readonly random: Random,
  ) {}

  /** The best formula, then those of the finalists that are least like the ones before. It may find too few. */
  run(): Candidate[] {
    const { populationSize, generations, functions, components } = this.options;
    const breeder = new Breeder(this.random, functions, this.columns.length);
    let population = Array.from({ length: populationSize }, () => this.judge(breeder.create()));
    for (let generation = 1; generation < generations; generation++) {
      const parents = population;
      population = parents.map(() => this.judge(this.breed(breeder, parents)));
    }
    const usable = [...this.seen.values()].filter(({ score }) => Number.isFinite(score));
    const finalists = usable.sort((a, b) => b.score - a.score).slice(0, Math.max(FINALISTS, components));
    return this.chooseUnlike(finalists, Math.min(components, finalists.length));
  }

  /** A converging population mostly repeats itself, so a child that has been seen before is bred again. */
  private breed(breeder: Breeder, parents: readonly Candidate[]): Formula {
    const chooseParent = (): Formula => this.tournament(parents).formula;
    for (let attempt = 1; ; attempt++) {
      const child = breeder.child(chooseParent(), chooseParent);
      if (attempt === BREEDING_ATTEMPTS || !this.seen.has(child.join())) return child;
    }
  }

  private valuesOf(formula: Formula): Float64Array {
    const { stack, target } = this;
    return evaluate(formula, this.columns, target.length, (level) => {
      stack[level] ??= new Float64Array(target.length);
      return stack[level];
    });
  }

  private judge(formula: Formula): Candidate {
    const key = formula.join();
    const known = this.seen.get(key);
    if (known) return known;
    const values = this.valuesOf(formula);
    const line = fitLine(this.target, values);
    const spread = Math.sqrt(line.xSquares / values.length);
    const isUsable =
      Number.isFinite(spread + line.slope + line.intercept + line.correlation) &&
      spread > ROUNDING_SHARE * Math.abs(mean(values));
    const score = Math.abs(line.correlation) - this.options.parsimony * formula.length;
    const candidate = { formula, line, score: isUsable ? score : Number.NEGATIVE_INFINITY };
    this.seen.set(key, candidate);
    return candidate;
  }

  private tournament(population: readonly Candidate[]): Candidate {
    let winner = population[randomIndex(this.random, population.length)];
    for (let round = 1; round < TOURNAMENT_SIZE; round++) {
      const rival = population[randomIndex(this.random, population.length)];
      if (rival.score > winner.score) winner = rival;
    }
    return winner;
  }

  private chooseUnlike(finalists: readonly Candidate[], count: number): Candidate[] {
    const waiting = finalists.map((candidate) => ({
      candidate,
      values: this.valuesOf(candidate.formula).slice(),
      likeness: 0,
    }));
    return Array.from({ length: count }, () => {
      const next = waiting.reduce((least, entry) => (entry.likeness < least.likeness ? entry : least));
      waiting.splice(waiting.indexOf(next), 1);
      for (const entry of waiting) {
        entry.likeness = Math.max(entry.likeness, Math.abs(fitLine(entry.values, next.values).correlation));
      }
      return next.candidate;
    });
  }
}
