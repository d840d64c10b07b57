// Reads the public names from the built declarations, where types can still be seen.
import { readFileSync } from "node:fs";

const RE_EXPORT = /^export (?:type )?(?:\* as (\w+)|\*|\{([^}]*)\}) from "(.+)\.js";/gm;
const DECLARATION = /^export (?:declare )?(?:abstract )?(class|interface|type|function|const) (\w+)/gm;
const MEMBER = /^ {4}(?:(static) )?(?:readonly |get )?(\w+)\??[(:<]/gm;

/** What a declaration file exports, as `{ name, kind, members }`. A namespace's names come as `ta.Delay`. */
export function exportsOf(file) {
  const text = readFileSync(file, "utf8");
  const own = [...text.matchAll(DECLARATION)].map(({ 1: kind, 2: name, index }) => ({
    name,
    kind,
    members: kind === "class" || kind === "interface" ? membersOf(text.slice(index)) : [],
  }));
  const handedOn = [...text.matchAll(RE_EXPORT)].flatMap(([line, namespace, list, path]) => {
    const all = exportsOf(new URL(`${path}.d.ts`, file));
    if (namespace) return all.map((entry) => ({ ...entry, name: `${namespace}.${entry.name}` }));
    return list === undefined ? all : chosen(all, list, line.startsWith("export type"));
  });
  return [...own, ...handedOn];
}

function chosen(all, list, areTypes) {
  return [...list.matchAll(/(type )?(\w+)(?: as (\w+))?/g)].map(([, isType, original, name = original]) => {
    const found = all.find((entry) => entry.name === original) ?? { kind: "name", members: [] };
    return { ...found, name, kind: areTypes || isType ? "type" : found.kind };
  });
}

function membersOf(declaration) {
  const body = declaration.slice(0, declaration.search(/^\}/m));
  return [...body.matchAll(MEMBER)].map(([, isStatic, name]) => (isStatic ? `static ${name}` : name));
}

export function errorCodes(file) {
  const [union] = /type ErrorCode =[^;]+/.exec(readFileSync(file, "utf8"));
  return union.match(/(?<=")\w+(?=")/g);
}
