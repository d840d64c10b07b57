// Runs the examples of every page, in order and in a scratch folder.
// - The `js` blocks of a page share their variables, and a line `expression; // => value` is an assertion.
// - A block that opens with `json title="name"` is written to that file.
// - In a `console` block, each line after `$ ` is run, and must print the lines that follow it.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { BINARY, invoke, workspace } from "./command/workspace.js";

const AsyncFunction = (async () => {}).constructor;
const MODULES = {
  nopeek: () => import("nopeek"),
  "nopeek/danfo": () => import("nopeek/danfo"),
  "nopeek/node": () => import("nopeek/node"),
  "danfojs-node": () => import("danfojs-node"),
};

const root = new URL("../", import.meta.url);
const docs = readdirSync(new URL("docs", root), { recursive: true }).filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...docs.map((name) => `docs/${name}`)]
  .map((path) => [path, programOf(readFileSync(new URL(path, root), "utf8"))])
  .filter(([, program]) => program !== "");

function programOf(markdown) {
  const blocks = markdown.matchAll(/^```(js|console|json title="(.+)")\n([\s\S]*?)^```/gm);
  return Array.from(blocks, ([, language, file, text]) => {
    if (file) return `$write(${JSON.stringify(file)}, ${JSON.stringify(text)});`;
    return language === "js" ? runnable(text) : `await $shell(${JSON.stringify(text)});`;
  }).join("\n");
}

function runnable(code) {
  return code
    .replace(/^import (\{[^}]+\}) from (".+");$/gm, "var $1 = await load($2);")
    .replace(/^( *)(.+); \/\/ => (.+)$/gm, "$1shows($2, $3);");
}

/** A call of the command that needs nothing of a shell but its double quotes. */
const PLAIN_CALL = /^npx nopeek(?: +(?:[\w.,=/-]+|"[^"$`\\]*"))+$/;

function execute(command) {
  if (PLAIN_CALL.test(command)) {
    const words = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    return invoke(process.cwd(), words.slice(2));
  }
  const script = `npx() { shift; "${process.execPath}" "${BINARY}" "$@"; }; ${command}`;
  return spawnSync("sh", ["-c", script], { encoding: "utf8" });
}

async function shell(transcript) {
  for (const entry of transcript.replaceAll("\\\n", "").split(/^\$ /m).slice(1)) {
    const [command, ...shown] = entry.split("\n");
    const { status, stdout, stderr } = await execute(command);
    expect(status, `${command}\n${stderr}`).toBe(0);
    const printed = `${stdout}\n${stderr}`.split("\n").map((line) => line.trimEnd());
    const absent = shown.filter((line) => line !== "..." && !printed.includes(line));
    expect(absent, `${command}\n${stdout}${stderr}`).toEqual([]);
  }
}

/** Typed arrays as plain ones, and numbers to the 12 digits that a hand calculation can be trusted for. */
function comparable(value) {
  if (typeof value === "number") return Math.abs(value) < 1e-12 ? 0 : Number(value.toPrecision(12));
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, comparable);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, comparable(part)]));
}

test.each(pages)("the code of %s does what it shows", async (_, program) => {
  expect.hasAssertions();
  const { folder, path, write } = workspace({});
  symlinkSync(fileURLToPath(new URL("node_modules", root)), path("node_modules"), "junction");
  const home = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(home));

  const load = (name) => MODULES[name]?.() ?? import(/* @vite-ignore */ name);
  const shows = (actual, shown) => expect(comparable(actual)).toEqual(comparable(shown));
  await new AsyncFunction("load", "shows", "$write", "$shell", program)(load, shows, write, shell);
});
