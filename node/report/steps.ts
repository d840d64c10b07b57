import { type Outline, totalWarmUp } from "../../src/feature/runner.js";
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
