import { type Outline, totalWarmUp } from "../../src/engine/outline.js";
import { listNames, show } from "../../src/wording.js";
import type { Step } from "./model.js";

const MOST_NAMES = 4;

export interface NumberedStep {
  readonly number: string;
  readonly outline: Outline;
}

/** The steps that do the work, with those of a nested pipeline in its place. */
export function numberSteps({ steps }: Outline, prefix = ""): NumberedStep[] {
  return steps.flatMap((outline, position) => {
    const number = `${prefix}${position + 1}`;
    return outline.steps.length > 0 ? numberSteps(outline, `${number}.`) : [{ number, outline }];
  });
}

/** For each of the pipeline's outputs, the number of the step that wrote it. */
export function findWriters(pipeline: Outline): Map<string, string | undefined> {
  const written = new Map(
    numberSteps(pipeline).flatMap(({ number, outline }) =>
      outline.outputs.map(({ name }) => [name, number] as const),
    ),
  );
  // A pipeline that keeps its rows adds a suffix to the names that its steps wrote.
  const writerOf = (name: string): string | undefined =>
    written.get(name) ?? (name.includes("__") ? writerOf(name.slice(0, name.lastIndexOf("__"))) : undefined);
  return new Map(pipeline.outputs.map(({ name }) => [name, writerOf(name)]));
}

export function describeStep({ number, outline }: NumberedStep): Step {
  const { blueprint, inputs, outputs, dropped, settings } = outline;
  const options = Object.entries(blueprint.options)
    .filter(([name, value]) => value !== undefined && name !== "columns")
    .map(([name, value]) => `${name}: ${spell(value)}`);
  const reads = inputs.flatMap(({ name, kind }) =>
    kind === "group" || name === settings.time ? [] : [name],
  );
  return {
    number,
    type: blueprint.type,
    options: options.join(", "),
    reads: listNames(reads, MOST_NAMES),
    writes: outputs.length,
    drops: dropped.length,
    warmUp: totalWarmUp(outline),
  };
}

function spell(value: unknown): string {
  return Array.isArray(value) ? `[${listNames(value.map(show), MOST_NAMES)}]` : show(value);
}
