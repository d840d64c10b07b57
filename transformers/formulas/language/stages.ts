// Formulas that compare groups run in stages: all that can be done along each group, then the cross-sections that
// this has made possible, and so on in turn.
import { type RowBatch, runByGroup } from "../../../src/authoring.js";
import { dropInfinities, EMPTY, finiteOrNaN } from "../../../src/math/arrays.js";
import { compareInSections, type LastSection, listSections } from "../../cross-section/sections.js";
import type { Graph, Node } from "./graph.js";
import { Program } from "./program.js";
import type { FormulaState } from "./state.js";

interface Stage {
  readonly comparisons: readonly Node[];
  readonly given: readonly Node[];
  /** What later stages or the outputs need. Only these become whole columns. */
  readonly kept: readonly Node[];
  readonly program: Program;
}

export class Stages {
  private readonly stages: Stage[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly results: ReadonlyMap<string, Node>,
  ) {
    const wanted = new Set(results.values());
    for (const { operands, stage } of graph.nodes)
      for (const operand of operands) if (operand.stage < stage) wanted.add(operand);
    const byStage: Node[][] = [];
    for (const node of graph.nodes) {
      byStage[node.stage] ??= [];
      byStage[node.stage].push(node);
    }
    for (const nodes of byStage) {
      const computed = new Set(nodes.filter(({ run }) => run));
      const given = [...new Set([...computed].flatMap(({ operands }) => operands))].filter(
        (node) => !computed.has(node),
      );
      const kept = [...computed].filter((node) => wanted.has(node));
      const program = new Program(graph, given, [...computed], kept);
      this.stages.push({ comparisons: nodes.filter(({ compare }) => compare), given, kept, program });
    }
  }

  run(batch: RowBatch<{ formulas: FormulaState }, LastSection>): Map<string, Float64Array> {
    const { table, schedule, stateOf } = batch;
    const sections = listSections(batch);
    const columns = new Map([...this.graph.inputs].map(([name, node]) => [node, table.numbers(name)]));
    const columnOf = (node: Node): Float64Array => columns.get(node) ?? EMPTY;
    for (const { comparisons, given, kept, program } of this.stages) {
      for (const node of comparisons) {
        if (node.compare)
          columns.set(node, compareInSections(columnOf(node.operands[0]), sections, node.compare));
        dropInfinities(columnOf(node), table.length);
      }
      for (const node of kept) columns.set(node, new Float64Array(table.length));
      if (kept.length > 0)
        runByGroup(schedule, given.map(columnOf), kept.map(columnOf), (block, group) =>
          program.run(block, stateOf(group).formulas.kernels),
        );
    }
    // An output must share its numbers neither with the caller's data nor with another output.
    const taken = new Set(this.graph.inputs.values());
    const outputs = new Map<string, Float64Array>();
    for (const [name, node] of this.results) {
      outputs.set(name, taken.has(node) ? columnOf(node).map(finiteOrNaN) : columnOf(node));
      taken.add(node);
    }
    return outputs;
  }
}
