// Mutation testing: changes one operator at a time in a sample of each folder of transformers/, and reports the
// mutants that no test catches. No file is written to. Snapshots of our own output do not count as a catch.
// Usage, once `npm test` passes: node scripts/mutate.mjs [mutants for each folder] [folder ...]
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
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
const MOST_TEST_FILES = 4;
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

/** The test files that name something of the folder, those that name the mutated file's own exports first. */
function testsFor(files, mutated) {
  const namesIn = (file) =>
    [...read(file).matchAll(/^export (?:class|function|const) (\w{6,}|[A-Z]\w+)/gm)].map(([, name]) => name);
  const count = (text, names) => names.filter((name) => new RegExp(`\\b${name}\\b`).test(text)).length;
  const [own, all] = [namesIn(mutated), files.flatMap(namesIn)];
  return [...testTexts]
    .map(([test, text]) => ({ test, score: 100 * count(text, own) + count(text, all) }))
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

/** The tests whose titles name one of the features run first, then whole files, and last the features' laws. */
async function catcherOf(files, mutated) {
  const tests = testsFor(files, mutated).slice(0, MOST_TEST_FILES);
  const classesIn = (file) => read(file).match(/(?<=^export class )\w+(?= extends define)/gm) ?? [];
  const classes = classesIn(mutated).length > 0 ? classesIn(mutated) : files.flatMap(classesIn);
  const titles = new RegExp(classes.join("|") || "^$", "i");
  const laws = [resolve("test/catalogue/laws.test.ts")];
  return (await run(tests, titles)) ?? (await run(tests)) ?? run(laws, titles);
}

const [count = 3, ...chosen] = process.argv.slice(2);
const everyFolder = readdirSync("transformers").filter((name) => !name.includes("."));
let [tried, caught] = [0, 0];
for (const folder of chosen.length > 0 ? chosen : everyFolder) {
  const files = filesIn(`transformers/${folder}`, ".ts");
  const mutants = files.flatMap(mutantsOf);
  for (let at = 0; at < Math.min(count, mutants.length); at++) {
    current = mutants[Math.floor(((at + 0.5) / count) * mutants.length)];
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
