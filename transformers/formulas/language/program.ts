import type { Block, Kernel } from "../../../src/authoring.js";
import { copyRange, EMPTY } from "../../../src/math/arrays.js";
import type { Graph, Node, Operation } from "./graph.js";
import { carrierNodes } from "./state.js";

interface Instruction {
  readonly run: Operation;
  readonly target: number;
  readonly sources: readonly number[];
  /** The registers of `sources`. */
  readonly operands: Float64Array[];
  readonly kernel: number;
}

/**
 * Computes some of a graph's nodes on a block. Each value lies in a register: one of the block's inputs or outputs,
 * or a buffer that is used again once its last reader has run, so that the work stays in the processor's cache.
 */
export class Program {
  private readonly instructions: Instruction[] = [];
  private readonly registers: Float64Array[] = [];
  /** For each buffer, how many values it holds for a row. */
  private readonly widths: number[] = [];
  private capacity = 0;
  private boundInputs: readonly Float64Array[] | undefined = undefined;
  private boundOutputs: readonly Float64Array[] | undefined = undefined;

  /** `given` come as the block's inputs, and `results` go to its outputs. An undefined result is left missing. */
  constructor(
    graph: Graph,
    given: readonly Node[],
    computed: readonly Node[],
    results: readonly (Node | undefined)[],
  ) {
    const firstBuffer = given.length + results.length;
    const homes = new Map(given.map((node, position) => [node, position]));
    for (const [position, node] of results.entries())
      if (node && !homes.has(node)) homes.set(node, given.length + position);
    const kernels = new Map(carrierNodes(graph).map((node, position) => [node, position]));
    const lastReaders = new Map(computed.flatMap((node) => node.operands.map((operand) => [operand, node])));
    const free: number[] = [];
    const takeBuffer = (width: number): number => {
      const found = free.findLastIndex((register) => this.widths[register - firstBuffer] === width);
      return found >= 0 ? free.splice(found, 1)[0] : firstBuffer + this.widths.push(width) - 1;
    };
    const homeOf = (node: Node): number => homes.get(node) ?? 0;

    for (const node of computed) {
      const { run = copy, operands, width = 1 } = node;
      if (!homes.has(node)) homes.set(node, takeBuffer(width));
      const kernel = kernels.get(node) ?? kernels.get(operands[0]) ?? 0;
      this.instructions.push({
        run,
        target: homeOf(node),
        sources: operands.map(homeOf),
        operands: [],
        kernel,
      });
      for (const operand of new Set(operands))
        if (lastReaders.get(operand) === node && homeOf(operand) >= firstBuffer) free.push(homeOf(operand));
    }
    for (const [position, node] of results.entries()) {
      const target = given.length + position;
      if (node && homeOf(node) !== target)
        this.instructions.push({ run: copy, target, sources: [homeOf(node)], operands: [], kernel: 0 });
    }
  }

  /** For a graph without cross-sections. It computes the results at the `used` positions, and what they need. */
  static ofWhole(
    graph: Graph,
    given: readonly Node[],
    results: readonly (Node | undefined)[],
    used: readonly number[],
  ): Program {
    const isUsed = new Set(used);
    const wanted = results.map((node, position) => (isUsed.has(position) ? node : undefined));
    const needed = new Set(wanted);
    for (const node of needed) for (const operand of node?.operands ?? []) needed.add(operand);
    return new Program(
      graph,
      given,
      graph.nodes.filter((node) => node.run && needed.has(node)),
      wanted,
    );
  }

  run(block: Block, kernels: readonly Kernel[]): void {
    if (
      block.inputs !== this.boundInputs ||
      block.outputs !== this.boundOutputs ||
      block.length > this.capacity
    )
      this.bind(block);
    const { instructions, registers } = this;
    for (let position = 0; position < instructions.length; position++) {
      const { run, target, operands, kernel } = instructions[position];
      run(block, registers[target], operands, kernels[kernel]);
    }
  }

  private bind({ inputs, outputs, length }: Block): void {
    const { registers } = this;
    const firstBuffer = inputs.length + outputs.length;
    if (length > this.capacity) {
      this.capacity = Math.max(length, 2 * this.capacity);
      for (const [position, width] of this.widths.entries())
        registers[firstBuffer + position] = width === 0 ? EMPTY : new Float64Array(width * this.capacity);
    }
    for (const [position, column] of [...inputs, ...outputs].entries()) registers[position] = column;
    for (const { sources, operands } of this.instructions)
      for (const [position, source] of sources.entries()) operands[position] = registers[source];
    this.boundInputs = inputs;
    this.boundOutputs = outputs;
  }
}

const copy: Operation = ({ length }, out, operands) => copyRange(operands[0], 0, length, out, 0);
