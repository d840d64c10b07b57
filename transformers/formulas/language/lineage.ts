// What the executor needs to know of a formula: its warm-up, and which columns it reads at what lag.
import type { Lineage } from "../../../src/authoring.js";
import type { Graph, Node } from "./graph.js";

/** `columnOf` gives the column behind a name in the formulas. */
export function lineagesOf(
  graph: Graph,
  results: ReadonlyMap<string, Node>,
  columnOf = (name: string): string => name,
): Map<string, Lineage> {
  return new Map([...results].map(([name, node]) => [name, lineageOf(graph, node, columnOf)]));
}

function lineageOf(graph: Graph, result: Node, columnOf: (name: string) => string): Lineage {
  const lags = leastLags(graph, result);
  const byColumn = new Map<string, number>();
  for (const [name, node] of graph.inputs) {
    const lag = lags.get(node);
    if (lag !== undefined) byColumn.set(columnOf(name), Math.min(lag, byColumn.get(columnOf(name)) ?? lag));
  }
  return {
    ...result.start,
    from: [...byColumn.keys()],
    leastLag: (_output, input) => byColumn.get(input) ?? Number.POSITIVE_INFINITY,
  };
}

/** For each node that the result depends on, the fewest rows by which it is delayed on the way. */
function leastLags({ nodes }: Graph, result: Node): Map<Node, number> {
  const lags = new Map([[result, 0]]);
  for (let id = result.id; id >= 0; id--) {
    const node = nodes[id];
    const later = lags.get(node);
    if (later === undefined) continue;
    // Rows of one group say nothing of how old another group's value is.
    const lag = node.compare ? 0 : later + (node.lag ?? 0);
    for (const operand of node.operands) lags.set(operand, Math.min(lag, lags.get(operand) ?? lag));
  }
  return lags;
}
