import { isRecord } from "../records.js";
import { listNames } from "../wording.js";
import { type Outline, totalWarmUp } from "./outline.js";

const MOST_NAMES = 4;
const INDENT = "   ";
const SHOWN_ELSEWHERE = new Set(["steps", "columns"]);

/** `rowsSeen` is undefined before a fit. */
export function describeOutline(outline: Outline, rowsSeen: number | undefined): string {
  const status = rowsSeen === undefined ? "Not fitted." : `Fitted; ${rows(rowsSeen)} seen.`;
  return [...describeStep(outline, ""), `Total warm-up: ${rows(totalWarmUp(outline))}. ${status}`].join("\n");
}

function describeStep(outline: Outline, number: string): string[] {
  const { blueprint, inputs, outputs, dropped, steps } = outline;
  const options = Object.entries(blueprint.options)
    .filter(([name, value]) => value !== undefined && !SHOWN_ELSEWHERE.has(name))
    .map(([name, value]) => `${name}: ${spell(value)}`);
  const title = `${number && `${number} `}${blueprint.type}${options.length > 0 ? ` (${options.join(", ")})` : ""}`;
  if (steps.length > 0) {
    const lines = steps.flatMap((step, position) => describeStep(step, `${number}${position + 1}.`));
    return [title, ...lines.map((line) => (number ? INDENT : "") + line)];
  }
  const reads = inputs.filter(({ name, kind }) => kind !== "group" && name !== outline.settings.time);
  return [
    title,
    `${INDENT}reads    ${listNames(
      reads.map(({ name }) => name),
      MOST_NAMES,
    )}`,
    `${INDENT}writes   ${
      listNames(
        outputs.map(({ name }) => name),
        MOST_NAMES,
      ) || "nothing"
    }`,
    ...(dropped.length > 0 ? [`${INDENT}drops    ${listNames(dropped, MOST_NAMES)}`] : []),
    `${INDENT}warm-up  ${rows(totalWarmUp(outline))}`,
  ];
}

function spell(value: unknown): string {
  if (typeof value === "function") return `${value.name || "function"}()`;
  if (Array.isArray(value)) return `[${listNames(value.map(spell), MOST_NAMES)}]`;
  return isRecord(value) ? `{${listNames(Object.keys(value), MOST_NAMES)}}` : String(value);
}

function rows(count: number): string {
  return `${count} ${count === 1 ? "row" : "rows"}`;
}
