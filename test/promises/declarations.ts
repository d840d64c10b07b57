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
  for (const entry of own) if (entry.kind === "interface") entry.members.push(...inherited(entry.name, file));
  const handedOn = [...text.matchAll(RE_EXPORT)].flatMap(([line, namespace, list, path]) => {
    const all = exportsOf(new URL(`${path}.d.ts`, file));
    if (namespace) return all.map((entry) => ({ ...entry, name: `${namespace}.${entry.name}` }));
    return list === undefined ? all : chosen(all, list, line.startsWith("export type"));
  });
  return [...own, ...handedOn];
}

function chosen(all, list, areTypes) {
  return [...list.matchAll(/(type )?(\w+)(?: as (\w+))?/g)].map(([, isType, original, name = original]) => {
    // A class may be merged with an interface, which comes before it.
    const found = all.filter((entry) => entry.name === original);
    const kind = areTypes || isType ? "type" : (found.at(-1)?.kind ?? "name");
    return { name, kind, members: found.flatMap(({ members }) => members) };
  });
}

/** The members that an interface has from the first one that it extends, where that is imported. */
function inherited(name, file) {
  const text = readFileSync(file, "utf8");
  const [, base] = new RegExp(`interface ${name} extends (\\w+)`).exec(text) ?? [];
  const [, path] = new RegExp(`^import .*\\b${base}\\b.* from "(\\..+)\\.js";`, "m").exec(text) ?? [];
  if (!path) return [];
  return exportsOf(new URL(`${path}.d.ts`, file)).find((entry) => entry.name === base)?.members ?? [];
}

function membersOf(declaration) {
  const body = declaration.slice(0, declaration.search(/^\}/m));
  return [...body.matchAll(MEMBER)].map(([, isStatic, name]) => (isStatic ? `static ${name}` : name));
}

export function errorCodes(file) {
  const [union] = /type ErrorCode =[^;]+/.exec(readFileSync(file, "utf8"));
  return union.match(/(?<=")\w+(?=")/g);
}
