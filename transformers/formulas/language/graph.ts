// The one graph of a step's formulas. Asking twice for the same work gives the same node.
import type { Block, Kernel } from "../../../src/authoring.js";
import type { Clock } from "../../../src/time/clock.js";
import type { Comparison } from "../../cross-section/comparisons.js";
import { AT_ONCE, type Start } from "./start.js";

/** Fills `out` from the operands' values for a block. `kernel` is the one that the node works on, if any. */
export type Operation<Own = Kernel> = (
  block: Block,
  out: Float64Array,
  operands: readonly Float64Array[],
  kernel: Own,
) => unknown;

/** What a node does, beyond its operands. A node with neither `run` nor `compare` is an input column. */
interface Work {
  readonly start: Start;
  run?(...parts: Parameters<Operation>): unknown;
  readonly compare?: Comparison;
  /** Makes the state that it carries. A node without its own works on its first operand's. */
  readonly createKernel?: (clock: Clock) => Kernel;
  /** How many values it gives for each row. Default 1. A window gives none: its statistics do. */
  readonly width?: number;
  /** The rows by which it delays its operand. */
  readonly lag?: number;
  /** Whether it has a value only at a row. By default, unless it is worked out from windows of time and constants alone. */
  readonly needsRow?: boolean;
}

export interface Node extends Work {
  /** Its position in the graph, which comes after those of its operands. */
  readonly id: number;
  readonly operands: readonly Node[];
  /** The most cross-sections that lie between it and an input, itself included. */
  readonly stage: number;
}

/** A node, and a text for it that depends only on how it was written. */
export interface Term {
  readonly node: Node;
  readonly text: string;
}

export class Graph {
  readonly nodes: Node[] = [];
  readonly inputs = new Map<string, Node>();
  /** The nodes that carry state, by the names under which it is saved. Several names may share a node. */
  readonly carriers = new Map<string, Node>();
  private readonly known = new Map<string, Node>();

  input(column: string): Node {
    const node = this.add(JSON.stringify(column), [], { start: AT_ONCE });
    this.inputs.set(column, node);
    return node;
  }

  /** `label` names the work and its settings: nodes with the same label and operands are one. */
  add(label: string, operands: readonly Node[], work: Work): Node {
    const key = `${label}:${operands.map(({ id }) => id)}`;
    const found = this.known.get(key);
    if (found) return found;
    const stage = Math.max(0, ...operands.map(({ stage }) => stage)) + (work.compare ? 1 : 0);
    const needsRow =
      work.needsRow ??
      (!work.run || work.createKernel !== undefined || operands.some((each) => each.needsRow));
    const node = { ...work, id: this.nodes.length, operands, stage, needsRow };
    this.known.set(key, node);
    this.nodes.push(node);
    return node;
  }

  /** A node that carries state. `size` is what shapes the state, such as the length of a window. */
  carry<Own extends Kernel>(
    kind: string,
    terms: readonly Term[],
    size: number | string | undefined,
    work: Omit<Work, "run" | "createKernel"> & { createKernel(clock: Clock): Own; run: Operation<Own> },
  ): Carrier<Own> {
    const operands = terms.map(({ node }) => node);
    // The graph forgets the type of the kernel. A node is only ever run with a kernel that it made.
    const node = this.add(`${kind} ${size}`, operands, work);
    this.carriers.set(`${kind}(${[...terms.map(({ text }) => text), size ?? []].flat().join(", ")})`, node);
    return { node, ask: (label, asked) => this.add(label, [node], asked) };
  }
}

export interface Carrier<Own> {
  readonly node: Node;
  /** A node that reads a statistic from this one's kernel. */
  ask(label: string, work: Pick<Work, "start" | "width" | "needsRow"> & { run: Operation<Own> }): Node;
}
