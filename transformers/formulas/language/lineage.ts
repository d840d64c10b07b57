// What the executor needs to know of a formula: its warm-up, and which columns it reads at what lag.
import type { Lineage } from "../../../src/authoring.js";
import type { Graph, Node } from "./graph.js";
import { whenAll } from "./start.js";

/** `columnOf` gives the column behind a name in the formulas. */
export function lineagesOf(
  graph: Graph,
  results: ReadonlyMap<string, Node>,
  columnOf = (name: string): string => name,
): Map<string, Lineage> {
  return new Map([...results].map(([name, node]) => [name, lineageOf(graph, node, columnOf)]));
}

/** What the ways from a node to the result do to its values. */
interface Delay {
  readonly leastLag: number;
  /** The most rows from its first value up to and including the result's. */
  readonly warmUp: number;
}

function lineageOf(graph: Graph, result: Node, columnOf: (name: string) => string): Lineage {
  const delays = delaysTo(graph, result);
  const byColumn = new Map<string, Delay>();
  for (const [name, node] of graph.inputs) {
    const delay = delays.get(node);
    if (delay) addWay(byColumn, columnOf(name), delay);
  }
  return {
    ...result.start,
    from: [...byColumn.keys()],
    warmUpAfter: new Map(
      [...byColumn].map(([column, { warmUp }]) => [column, Math.min(warmUp, result.start.warmUp)]),
    ),
    leastLag: (_output, input) => byColumn.get(input)?.leastLag ?? Number.POSITIVE_INFINITY,
  };
}

/** It has an entry for each node that the result depends on. */
function delaysTo({ nodes }: Graph, result: Node): Map<Node, Delay> {
  const delays = new Map([[result, { leastLag: 0, warmUp: 1 }]]);
  for (let id = result.id; id >= 0; id--) {
    const node = nodes[id];
    const later = delays.get(node);
    if (!later) continue;
    const ownRows = node.start.warmUp - whenAll(node.operands.map(({ start }) => start)).warmUp;
    const delay = {
      // Rows of one group say nothing of how old another group's value is.
      leastLag: node.compare ? 0 : later.leastLag + (node.lag ?? 0),
      warmUp: later.warmUp + Math.max(0, ownRows),
    };
    for (const operand of node.operands) addWay(delays, operand, delay);
  }
  return delays;
}

function addWay<Key>(delays: Map<Key, Delay>, key: Key, delay: Delay): void {
  const { leastLag, warmUp } = delays.get(key) ?? delay;
  delays.set(key, { leastLag: Math.min(leastLag, delay.leastLag), warmUp: Math.max(warmUp, delay.warmUp) });
}
