// Mutation testing: changes one operator at a time in a sample of each folder of transformers/, and reports the
// mutants that no test catches. No file is written to. Snapshots of our own output do not count as a catch.
// Usage, once `npm test` passes: [SEED=1] node scripts/mutate.mjs [mutants for each folder] [folder ...]
import { readdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { createVitest } from "vitest/node";

const SWAPS = {
  "+": "-",
  "-": "+",
  "*": "/",
  "/": "*",
  "<": ">",
  ">": "<",
  "<=": ">",
  ">=": "<",
  "===": "!==",
  "!==": "===",
  "&&": "||",
  "||": "&&",
};
const FIRST_TEST_FILES = 4;
const OPERATOR = /(?<=[\w)\]] )(?:[-+*/]|[<>]=?|[!=]==|&&|\|\|)(?= [\w(!-])/g;
const COMMENT_OR_TEXT =
  /\/\*[\s\S]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`|^(?:import|export) \*.*|^\s*for \(.*?\) /gm;
/** These start processes, or compare with the package's own earlier output. */
const LEFT_OUT = /^test\/(browser|catalogue|command|docs|engine|files|links|package|parallel|promises|queue)/;

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`.replaceAll("\\", "/"))
    .sort();
const read = (file) => readFileSync(file, "utf8");

function mutantsOf(file) {
  const code = read(file).replace(COMMENT_OR_TEXT, (text) => text.replace(/./g, "."));
  return [...code.matchAll(OPERATOR)].map(({ 0: operator, index }) => ({ file, operator, index }));
}

const classesIn = (file) => read(file).match(/(?<=^export class )\w+(?= extends define)/gm) ?? [];
const importsOf = (file) =>
  [...read(file).matchAll(/^import (?!type)[^;]*"(\.[^"]+)\.js"/gm)].map(([, path]) =>
    resolve(dirname(file), `${path}.ts`),
  );
const imports = new Map(filesIn("transformers", ".ts").map((file) => [resolve(file), importsOf(file)]));

/** The features that these files define, or else the nearest ones that import them. */
function featuresOf(files) {
  const classes = files.flatMap(classesIn);
  if (classes.length > 0 || files.length === 0) return classes;
  return featuresOf(
    [...imports.keys()].filter((user) => files.some((file) => imports.get(user).includes(file))),
  );
}

/** The test files that name something of the folder: first those that name the mutated file's features, then its exports. */
function testsFor(files, mutated) {
  const namesIn = (file) =>
    [...read(file).matchAll(/^export (?:class|function|const) (\w{6,}|[A-Z]\w+)/gm)].map(([, name]) => name);
  const count = (text, names) => names.filter((name) => new RegExp(`\\b${name}\\b`).test(text)).length;
  const [features, own, all] = [featuresOf([resolve(mutated)]), namesIn(mutated), files.flatMap(namesIn)];
  return [...testTexts]
    .map(([test, text]) => ({
      test,
      score: 1000 * count(text, features) + 100 * count(text, own) + count(text, all),
    }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ test }) => resolve(test));
}

/** A test with the cases and tables that it loads. */
function textOf(test) {
  const text = read(test);
  const suites = /readCases/.test(text) ? filesIn("test/fixtures/cases", ".json") : [];
  const cases = suites.filter((file) => text.includes(`"${file.match(/(\w+)\.json/)[1]}"`));
  const tables = [...text.matchAll(/from "\.\/([\w-]+)\.js"/g)].map(([, name]) =>
    resolve(test, `../${name}.ts`),
  );
  return text + [...cases, ...tables].map((file) => read(file).replace(/[-\d.e,\s]{20,}/g, " ")).join();
}

const testTexts = new Map(
  filesIn("test", ".test.ts")
    .filter((test) => !LEFT_OUT.test(test))
    .map((test) => [test, textOf(test)]),
);

let current;
const mutation = {
  name: "mutation",
  enforce: "pre",
  transform(code, id) {
    if (!current || resolve(id) !== resolve(current.file)) return undefined;
    const { index, operator } = current;
    return code.slice(0, index) + SWAPS[operator] + code.slice(index + operator.length);
  },
};
const vitest = await createVitest(
  "test",
  { watch: false, bail: 1, maxWorkers: 1, reporters: [{}] },
  { plugins: [mutation] },
);

/** The first of these test files that fails. */
async function run(tests, titles = /./) {
  if (tests.length === 0) return undefined;
  vitest.setGlobalTestNamePattern(titles);
  const specifications = tests.map((test) => vitest.getRootProject().createSpecification(test));
  const { testModules } = await vitest.runTestSpecifications(specifications);
  const modules = testModules.filter(({ moduleId }) => tests.includes(moduleId));
  if (modules.length === 0) throw new Error(`Did not run: ${tests}`);
  return modules.find((module) => !module.ok())?.relativeModuleId;
}

/** In the likeliest files, the tests whose titles name a feature and then all; such tests in other files; the laws. */
async function catcherOf(files, mutated) {
  const ranked = testsFor(files, mutated);
  const [tests, others] = [ranked.slice(0, FIRST_TEST_FILES), ranked.slice(FIRST_TEST_FILES)];
  const features = featuresOf([resolve(mutated)]);
  const classes = features.length > 0 ? features : files.flatMap(classesIn);
  const titles = new RegExp(classes.join("|") || "^$", "i");
  const laws = [resolve("test/catalogue/laws.test.ts")];
  return (await run(tests, titles)) ?? (await run(tests)) ?? (await run(others, titles)) ?? run(laws, titles);
}

const [count = 3, ...chosen] = process.argv.slice(2);
const everyFolder = readdirSync("transformers").filter((name) => !name.includes("."));
/** Where in each equal share of a folder its mutant lies. Steps of the golden ratio keep the seeds' samples apart. */
const offset = (0.5 + (Number(process.env.SEED ?? 0) * (Math.sqrt(5) - 1)) / 2) % 1;
let [tried, caught] = [0, 0];
for (const folder of chosen.length > 0 ? chosen : everyFolder) {
  const files = filesIn(`transformers/${folder}`, ".ts");
  const mutants = files.flatMap(mutantsOf);
  for (let at = 0; at < Math.min(count, mutants.length); at++) {
    current = mutants[Math.floor(((at + offset) / count) * mutants.length)];
    const { file, index, operator } = current;
    vitest.invalidateFile(resolve(file));
    const catcher = await catcherOf(files, file);
    current = undefined;
    vitest.invalidateFile(resolve(file));
    tried++;
    if (catcher) caught++;
    const lines = read(file).slice(0, index).split("\n");
    console.log(
      `${file}:${lines.length}:${lines.at(-1).length + 1} ${operator} to ${SWAPS[operator]}: ${catcher ?? "LIVES"}`,
    );
  }
}
console.log(`${caught} of ${tried} mutants were caught.`);
await vitest.close();
process.exitCode = caught === tried ? 0 : 1;
