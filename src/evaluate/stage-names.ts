import type { Outline } from "../engine/outline.js";

/** "inputs", then each step's `name` or type. Steps that would share one add what their outputs are called. */
export function stageNames(pipeline: Outline): string[] {
  // The steps of a pipeline that holds rows give nothing usable before its end.
  const steps = pipeline.blueprint.facts.holdsRows ? [pipeline] : pipeline.steps;
  const plain = steps.map(({ blueprint }) => blueprint.options.name ?? blueprint.type);
  const detailed = plain.map((name, at) =>
    isRepeated(plain, name) ? `${name} (${stemOf(steps[at]) || at + 1})` : name,
  );
  return [
    "inputs",
    ...detailed.map((name, at) => (isRepeated(detailed, name) ? `${plain[at]} (${at + 1})` : name)),
  ];
}

function isRepeated(names: readonly string[], name: string): boolean {
  return names.indexOf(name) !== names.lastIndexOf(name);
}

/** The parts that the names of all outputs have. */
function stemOf({ outputs }: Outline): string {
  const [first = [], ...others] = outputs.map(({ name }) => name.split("__"));
  return first.filter((part) => others.every((parts) => parts.includes(part))).join("__");
}
