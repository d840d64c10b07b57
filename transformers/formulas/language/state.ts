import * as v from "valibot";
import { type Kernel, RecordKernel, readSaved } from "../../../src/authoring.js";
import type { Clock } from "../../../src/time/clock.js";
import type { Graph, Node } from "./graph.js";

/** The nodes that have a kernel, in the order of `FormulaState.kernels`. */
export function carrierNodes({ carriers }: Graph): Node[] {
  return [...new Set(carriers.values())];
}

/**
 * One group's kernels. Each is saved under the text of every call that uses it, such as `window(close, 20)`. So the
 * saved state follows from the formulas as written, whichever of them the graph finds to be the same.
 */
export class FormulaState extends RecordKernel {
  readonly kernels: Kernel[];
  protected readonly state: { kernels: Kernel[] };

  constructor(
    private readonly graph: Graph,
    clock: Clock,
  ) {
    super();
    this.kernels = carrierNodes(graph).flatMap(({ createKernel }) => createKernel?.(clock) ?? []);
    this.state = { kernels: this.kernels };
  }

  override save(): unknown {
    return Object.fromEntries(this.named().map(([name, kernel]) => [name, kernel.save()]));
  }

  override load(saved: unknown): void {
    const named = this.named();
    const schema = v.strictObject(Object.fromEntries(named.map(([name]) => [name, v.unknown()])));
    const parts = readSaved(schema, saved, "formulas");
    for (const [kernel, name] of new Map(named.map(([name, kernel]) => [kernel, name])))
      kernel.load(parts[name]);
  }

  private named(): [string, Kernel][] {
    const positions = new Map(carrierNodes(this.graph).map((node, position) => [node, position]));
    return [...this.graph.carriers].map(([name, node]) => [name, this.kernels[positions.get(node) ?? 0]]);
  }
}
