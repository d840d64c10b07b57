// Writes docs/reference/ from each feature's doc comment and option schema. With --check it writes nothing,
// and fails if a page is stale.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listFeatures, listOptions } from "../dist/index.js";

const FOLDER = "docs/reference";
const NOTICE = "<!-- Generated from the source by `npm run docs`. -->";
const SHARED_OPTIONS = listOptions("Lags").filter(({ name }) => name !== "lags");
const isShared = (option) => SHARED_OPTIONS.some((shared) => shared.description === option.description);
const DOCUMENTED_CLASS =
  /\/\*\*\n((?: \*.*\n)+?) \*\/\nexport class (\w+)(?:<| extends \w+\(\{\s+type: "([^"]+)")/g;

/** Each type's doc comment, without its frame of asterisks. A generic class has the name of its type. */
function readDocComments() {
  const files = readdirSync("transformers", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const classes = files.flatMap((name) => [
    ...readFileSync(join("transformers", name), "utf8").matchAll(DOCUMENTED_CLASS),
  ]);
  return new Map(classes.map(([, comment, name, type = name]) => [type, comment.replace(/^ \* ?/gm, "")]));
}

function table(header, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

function optionTable(options) {
  const rows = options.map(({ name, accepts, required, default: fallback, description }) => {
    const shown = fallback === undefined ? "" : `\`${JSON.stringify(fallback)}\``;
    return [`\`${name}\``, accepts, required ? "required" : shown, description];
  });
  return table(["option", "takes", "default", "meaning"], rows);
}

function featurePage({ type, stage, summary }, comment = "") {
  const [prose, example] = comment.split("@example\n");
  if (!example || !prose.includes("Warm-up:") || !prose.includes("Missing values:")) {
    throw new Error(`The doc comment of ${type} needs "Warm-up:", "Missing values:" and an @example.`);
  }
  const own = listOptions(type).filter((each) => !isShared(each));
  const shared = "the [shared options](README.md#shared-options)";
  const options =
    own.length > 0 ? `${optionTable(own)}\n\nIt also takes ${shared}.` : `It takes only ${shared}.`;
  const code = `import { ${type.split(".")[0]} } from "nopeek";\n\n${example.trim()}`;
  const parts = [
    NOTICE,
    `# ${type}`,
    `${summary} Stage: ${stage}.`,
    prose.trim(),
    "## Options",
    options,
    "## Example",
  ];
  return `${parts.join("\n\n")}\n\n\`\`\`js\n${code}\n\`\`\`\n`;
}

function indexPage(features) {
  const sections = [...new Set(features.map(({ stage }) => stage))].map((stage) => {
    const members = features.filter((feature) => feature.stage === stage);
    const rows = members.map(({ type, summary }) => [`[${type}](${type}.md)`, summary]);
    return `## ${stage[0].toUpperCase()}${stage.slice(1)}\n\n${table(["type", "what it writes"], rows)}`;
  });
  const shared = optionTable(SHARED_OPTIONS);
  const sharedNote =
    "[Data](../data.md) explains these. A feature that reads named columns, such as high and low, has no `columns`, and a step that drops or joins has no `outputs`.";
  return `${[NOTICE, "# Reference", ...sections, "## Shared options", sharedNote, shared].join("\n\n")}\n`;
}

const comments = readDocComments();
const features = listFeatures();
const pages = new Map(
  features.map((feature) => [`${feature.type}.md`, featurePage(feature, comments.get(feature.type))]),
);
pages.set("README.md", indexPage(features));

const onDisk = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
const isCurrent = (name) =>
  onDisk.includes(name) && readFileSync(join(FOLDER, name), "utf8") === pages.get(name);
const stale = [...new Set([...pages.keys(), ...onDisk])].filter((name) => !isCurrent(name));
if (process.argv.includes("--check")) {
  console.log(
    stale.length > 0 ? `Stale pages; run "npm run docs": ${stale.join(", ")}` : "The reference is current.",
  );
  process.exitCode = stale.length > 0 ? 1 : 0;
} else {
  mkdirSync(FOLDER, { recursive: true });
  for (const name of stale) {
    if (pages.has(name)) writeFileSync(join(FOLDER, name), pages.get(name));
    else rmSync(join(FOLDER, name));
  }
}
