// The commands `list` and `describe`.
import { existsSync } from "node:fs";
import { listFeatures, listOptions, type OptionInfo } from "../../index.js";
import { alignColumns, print } from "./output.js";
import { readFeature } from "./state-file.js";

export function list(): Promise<void> {
  return print(alignColumns(listFeatures().map(({ type, stage, summary }) => [type, stage, summary])));
}

export async function describe(typeOrPath: string): Promise<void> {
  const entry = listFeatures().find(({ type }) => type === typeOrPath);
  const isType = entry !== undefined || typeOrPath === "Pipeline";
  if (!isType && (existsSync(typeOrPath) || /[/\\]|\.json$/i.test(typeOrPath))) {
    const { feature } = await readFeature(typeOrPath, "either");
    return print(`${feature.describe()}\n`);
  }
  const options = listOptions(typeOrPath).map(describeOption);
  const title = entry ? `${entry.type} (${entry.stage}): ${entry.summary}` : "Pipeline: features in a chain.";
  return print(`${title}\n\nOptions:\n${options.join("")}`);
}

function describeOption({ name, accepts, required, default: fallback, description }: OptionInfo): string {
  const defaultText = fallback === undefined ? "optional" : `default ${JSON.stringify(fallback)}`;
  return `  ${name} (${required ? "required" : defaultText}): ${accepts}\n      ${description}\n`;
}
