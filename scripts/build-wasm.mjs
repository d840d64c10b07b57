// Compiles each assembly/<name>.ts to a WebAssembly module of its own, and embeds that in
// src/wasm/generated/<name>.ts, so that no file is fetched and a bundle carries only the modules that it uses.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SCRIPT = fileURLToPath(import.meta.url);
const ROOT = join(SCRIPT, "../..");
const SOURCES = join(ROOT, "assembly");
const GENERATED = join(ROOT, "src/wasm/generated");

/** Relaxed SIMD stays off: its fused operations round differently from one processor to the next. */
const FLAGS = [
  ["--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert"],
  ["--enable", "simd"],
  ["--runtime", "stub", "--use", "abort=", "--importMemory", "--noExportMemory", "--initialMemory", "1"],
  ["--outFile", "module.wasm", "--bindings", "raw"],
].flat();

const sourcesIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".ts"));

/** Loading the compiler takes seconds, so a module is built only when this digest of its inputs changes. */
function digestOf(file) {
  const shared = sourcesIn(join(SOURCES, "shared")).map((name) => join(SOURCES, "shared", name));
  const compiler = fileURLToPath(import.meta.resolve("assemblyscript/package.json"));
  const hash = createHash("sha256");
  for (const path of [SCRIPT, compiler, join(SOURCES, file), ...shared]) hash.update(readFileSync(path));
  return hash.digest("hex").slice(0, 16);
}

async function compile(file) {
  const { main } = await import("assemblyscript/asc");
  const written = new Map();
  const { error, stderr } = await main([`assembly/${file}`, "--baseDir", ROOT, ...FLAGS], {
    writeFile: (name, contents) => void written.set(name, contents),
  });
  if (error) throw new Error(`assembly/${file} does not compile:\n${stderr}`);
  const binary = written.get("module.wasm");
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(binary));
  const foreign = imports.find(({ kind }) => kind !== "memory");
  if (foreign)
    throw new Error(`assembly/${file} imports ${foreign.name}, but a module gets only its memory.`);
  return { binary, declarations: written.get("module.d.ts") };
}

function embed(file, heading, { binary, declarations }) {
  const name = file.replace(/\.ts$/, "").replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  const type = `${name[0].toUpperCase()}${name.slice(1)}Exports`;
  // WebAssembly has no booleans: a `bool` comes back as 0 or 1.
  const functions = [...declarations.matchAll(/^ +export function (.*)$/gm)].map(
    ([, signature]) => `  ${signature.replace(/boolean;$/, "0 | 1;")}`,
  );
  return [
    heading,
    'import { LazyModule } from "../lazy-module.js";',
    "",
    `export interface ${type} {`,
    ...functions,
    "}",
    "",
    `export const ${name}Module = /* @__PURE__ */ new LazyModule<${type}>(`,
    `  "${Buffer.from(binary).toString("base64")}",`,
    ");",
    "",
  ].join("\n");
}

const files = sourcesIn(SOURCES);
mkdirSync(GENERATED, { recursive: true });
for (const file of sourcesIn(GENERATED)) if (!files.includes(file)) rmSync(join(GENERATED, file));
for (const file of files) {
  const target = join(GENERATED, file);
  const heading = `// Built from assembly/${file} by scripts/build-wasm.mjs (${digestOf(file)}). Do not edit.`;
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(heading)) continue;
  writeFileSync(target, embed(file, heading, await compile(file)));
}
