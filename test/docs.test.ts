// Runs the JavaScript of every page. The blocks of one page share their variables, and a line
// `expression; // => value` is an assertion.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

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
  .map((path) => [path, codeOf(readFileSync(new URL(path, root), "utf8"))])
  .filter(([, code]) => code !== "");

function codeOf(markdown) {
  return [...markdown.matchAll(/^```js\n([\s\S]*?)^```/gm)].map(([, code]) => code).join("\n");
}

function runnable(code) {
  return code
    .replace(/^import (\{[^}]+\}) from (".+");$/gm, "var $1 = await load($2);")
    .replace(/^( *)(.+); \/\/ => (.+)$/gm, "$1shows($2, $3);");
}

/** Typed arrays as plain ones, and numbers to the 12 digits that a hand calculation can promise. */
function comparable(value) {
  if (typeof value === "number") return Math.abs(value) < 1e-12 ? 0 : Number(value.toPrecision(12));
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, comparable);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, comparable(part)]));
}

test.each(pages)("the code of %s does what it shows", async (_, code) => {
  expect.hasAssertions();
  const load = (name) => MODULES[name]?.() ?? import(/* @vite-ignore */ name);
  const shows = (actual, shown) => expect(comparable(actual)).toEqual(comparable(shown));
  await new AsyncFunction("load", "shows", runnable(code))(load, shows);
});
