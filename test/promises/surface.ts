// The public surface as facts: pairs of a subject and a line about it. surface.txt lists each subject's lines.
import { equal } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createFeature, listFeatures, listOptions } from "nopeek";
import { invoke } from "../command/workspace.js";
import { errorCodes, exportsOf } from "./declarations.js";
import { rowsFor } from "./states.js";

export const SURFACE_FILE = new URL("surface.txt", import.meta.url);

const ROOT = new URL("../../", import.meta.url);
const INDENT = "  ";
const SEPARATOR = " :: ";

const fact = (subject) => (line) => subject + SEPARATOR + line;

/** `records` are the saved states, whose examples give each type the options that it cannot do without. */
export async function currentSurface(records) {
  const codes = errorCodes(new URL("dist/modules/src/errors.d.ts", ROOT)).map(fact("error codes"));
  return new Set([...entryFacts(), ...codes, ...(await commandFacts([])), ...featureFacts(records)]);
}

export function parseSurface(text) {
  const sections = text.split("\n\n").map((section) => section.trim().split(`\n${INDENT}`));
  return new Set(sections.flatMap(([subject, ...lines]) => lines.map(fact(subject))));
}

export function printSurface(facts) {
  const sections = new Map();
  for (const [subject, line] of [...facts].map((each) => each.split(SEPARATOR)))
    sections.set(subject, `${sections.get(subject) ?? subject}\n${INDENT}${line}`);
  return `${[...sections.values()].join("\n\n")}\n`;
}

function entryFacts() {
  const { exports } = JSON.parse(readFileSync(new URL("package.json", ROOT), "utf8"));
  return Object.entries(exports).flatMap(([path, { types }]) => {
    const names = types ? exportsOf(new URL(types, ROOT)) : [];
    const lines = names.flatMap(({ name, kind, members }) => [
      `${kind === "interface" ? "type" : kind} ${name}`,
      ...members.map((member) => `${name}: ${member}`),
    ]);
    return (types ? lines : ["a file"]).map(fact(`import nopeek${path.slice(1)}`));
  });
}

/** From the help of a command, and of those below it. */
async function commandFacts(words) {
  const { status, stdout: printed, stderr } = await invoke(process.cwd(), [...words, "--help"]);
  equal(status, 0, stderr);
  const [help, commands = ""] = printed.replace(/\n {3,}/g, " ").split("\nCommands:");
  const flags = [...help.matchAll(/^ {2}(-.*?)(?: {2}(.*))?$/gm)].flatMap(([, flag, meaning = ""]) => {
    const [, notes = ""] = /\(((?:choices|default): .*)\)$/.exec(meaning) ?? [];
    const [choices, fallback] = notes.split(/(?:, )?default: /);
    return [
      fallback ? `${flag} = ${fallback}` : flag,
      ...(choices.match(/"[^"]+"/g) ?? []).map((choice) => `${flag} takes ${choice}`),
    ];
  });
  const below = (commands.match(/(?<=^ {2})[\w-]+/gm) ?? []).filter((name) => name !== "help");
  const facts = [help.split("\n")[0], ...flags].map(fact(["command nopeek", ...words].join(" ")));
  for (const name of below) facts.push(...(await commandFacts([...words, name])));
  return facts;
}

function featureFacts(records) {
  const types = ["Pipeline", ...listFeatures().map(({ type }) => type)];
  const lists = types.map((type) => listOptions(type).flatMap(optionLines));
  const shared = lists.reduce((common, lines) => common.filter((line) => lines.includes(line)));
  const own = types.flatMap((type, at) => {
    const record = records.find(({ example }) => example.type === type);
    const outputs = record && type !== "Pipeline" ? [outputLine(record.example)] : [];
    return [...lists[at].filter((line) => !shared.includes(line)), ...outputs].map(fact(`feature ${type}`));
  });
  return [...shared.map(fact("every feature")), ...own];
}

/** Each choice has its own line, so that a new one is an addition. */
function optionLines({ name, accepts, required, default: fallback }) {
  const start =
    fallback === undefined ? `${name}${required ? "" : "?"}` : `${name} = ${JSON.stringify(fallback)}`;
  const [choices] = /one of "[^"]*"(?:, "[^"]*")*/.exec(accepts) ?? [];
  if (!choices) return [`${start}: ${accepts}`];
  const each = choices.match(/"[^"]*"/g).map((choice) => `${name} takes ${choice}`);
  return [`${start}: ${accepts.replace(choices, "a choice")}`, ...each];
}

/** The outputs' names, under as few of the example's options as the type can work with. */
function outputLine({ type, options }) {
  let fewest = options;
  let names: readonly string[] | undefined;
  for (const name of Object.keys(options)) {
    const { [name]: _, ...fewer } = fewest;
    const found = outputNames(type, fewer);
    if (found) [fewest, names] = [fewer, found];
  }
  names ??= outputNames(type, fewest);
  const given = Object.keys(fewest).length > 0 ? `with ${JSON.stringify(fewest)} ` : "";
  return `${given}writes ${names.join(", ") || "nothing"}`;
}

function outputNames(type, options) {
  try {
    const feature = createFeature({ type, options });
    feature.fit(rowsFor(feature));
    return feature.outputNames;
  } catch (error) {
    if (error.name !== "NopeekError") throw error;
    return undefined;
  }
}
