// Fails when an import runs against the direction node/ → index.ts → transformers/ → src/.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const MAY_IMPORT = {
  node: ["node", "index", "transformers", "src"],
  danfo: ["index"],
  ta: ["transformers"],
  index: ["transformers", "src"],
  transformers: ["transformers", "src"],
  src: ["src"],
};
/** Packages that only one layer may import. */
const CONFINED = [
  [/^node:|^commander$/, "node"],
  [/^danfojs/, "danfo"],
];

const layerOf = (path) => path.split(/[/.]/)[0];

function sourcesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  return names.map((name) => posix.join(folder, name.replaceAll("\\", "/")));
}

function isAllowed(file, specifier) {
  const layer = layerOf(file);
  if (specifier.startsWith("."))
    return MAY_IMPORT[layer].includes(layerOf(posix.join(posix.dirname(file), specifier)));
  return CONFINED.every(([pattern, home]) => !pattern.test(specifier) || layer === home);
}

const files = ["index.ts", "ta.ts", "danfo.ts", ...["node", "transformers", "src"].flatMap(sourcesIn)];
const faults = files.flatMap((file) => {
  const imports = readFileSync(file, "utf8").matchAll(
    /(?:^(?:import|export|\}).* from |^import |import\()"([^"]+)"/gm,
  );
  return [...imports]
    .filter(([, specifier]) => !isAllowed(file, specifier))
    .map(([, specifier]) => `${file} imports ${specifier}`);
});
console.log(faults.length > 0 ? faults.join("\n") : `Imports run one way in all ${files.length} files.`);
process.exitCode = faults.length > 0 ? 1 : 0;
