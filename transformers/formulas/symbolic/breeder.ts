import { type Random, randomIndex } from "../../../src/math/random.js";
import { arity, type Formula, type FunctionName, subtreeEnd, type Term } from "./formula.js";

const DEEPEST_START = 3;
/** A longer child is replaced by its parent, which bounds the cost of a generation. */
const MOST_TERMS = 40;
const LEAF_CHANCE = 0.3;
/** The chances of a crossover, a new subtree and a changed term. The rest cut a subtree down to a part of it. */
const CROSSOVER_CHANCE = 0.5;
const NEW_SUBTREE_CHANCE = 0.25;
const NEW_TERM_CHANCE = 0.15;

/** Makes random formulas, and children of given ones. */
export class Breeder {
  constructor(
    private readonly random: Random,
    private readonly functions: readonly FunctionName[],
    private readonly columnCount: number,
  ) {}

  create(): Formula {
    return this.grow(1 + randomIndex(this.random, DEEPEST_START));
  }

  child(parent: Formula, chooseMate: () => Formula): Formula {
    const start = randomIndex(this.random, parent.length);
    const end = subtreeEnd(parent, start);
    const graft = this.graftFor(parent.slice(start, end), chooseMate);
    const child = [...parent.slice(0, start), ...graft, ...parent.slice(end)];
    return child.length <= MOST_TERMS ? child : parent;
  }

  private graftFor(subtree: Formula, chooseMate: () => Formula): Formula {
    const draw = this.random();
    if (draw < CROSSOVER_CHANCE) return this.anySubtree(chooseMate());
    if (draw < CROSSOVER_CHANCE + NEW_SUBTREE_CHANCE) return this.wrap(subtree);
    if (draw < CROSSOVER_CHANCE + NEW_SUBTREE_CHANCE + NEW_TERM_CHANCE) {
      return [this.anyTermLike(subtree[0]), ...subtree.slice(1)];
    }
    return this.anySubtree(subtree);
  }

  /** A function of the subtree and, if it takes two arguments, of a small new one. */
  private wrap(subtree: Formula): Formula {
    const name = this.anyOf(this.functions);
    return arity(name) === 1 ? [name, ...subtree] : [name, ...subtree, ...this.growBranch(1)];
  }

  private grow(depth: number): Formula {
    const name = this.anyOf(this.functions);
    return [name, ...Array.from({ length: arity(name) }, () => this.growBranch(depth - 1)).flat()];
  }

  private growBranch(depth: number): Formula {
    const isLeaf = depth === 0 || this.random() < LEAF_CHANCE;
    return isLeaf ? [randomIndex(this.random, this.columnCount)] : this.grow(depth);
  }

  private anySubtree(formula: Formula): Formula {
    const start = randomIndex(this.random, formula.length);
    return formula.slice(start, subtreeEnd(formula, start));
  }

  private anyTermLike(term: Term): Term {
    if (typeof term === "number") return randomIndex(this.random, this.columnCount);
    return this.anyOf(this.functions.filter((name) => arity(name) === arity(term)));
  }

  private anyOf(names: readonly FunctionName[]): FunctionName {
    return names[randomIndex(this.random, names.length)];
  }
}
