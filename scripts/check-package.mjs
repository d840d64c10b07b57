// Installs the package as users do, from a tarball and from a git URL, and runs the main job in each copy.
// The git URL is this repository's, so that copy holds the last commit.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const { peerDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const NOT_INSTALLED = ["typescript", "assemblyscript", ...Object.keys(peerDependencies)];

const PIPELINE = {
  $schema: "./node_modules/nopeek/dist/pipeline.schema.json",
  time: "date",
  steps: [
    { type: "ta.SimpleMovingAverage", options: { period: 2, name: "mean" } },
    { type: "StandardScaler", options: { columns: ["close__mean"] } },
  ],
  select: ["close__mean__z"],
};

// The fit's means are 11 and 15, so their mean is 13 and their deviation 2. The next mean is 19.
const EXPECTED_SCORE = "3";

const FILES = {
  "package.json": JSON.stringify({ private: true, type: "module" }),
  "pipeline.json": JSON.stringify(PIPELINE),
  "history.csv": "date,close\n2024-01-01,10\n2024-01-02,12\n2024-01-03,18\n",
  "later.csv": "date,close\n2024-01-04,20\n",
  "job.js": `
    import { readFileSync } from "node:fs";
    import { loadFeature, Pipeline } from "nopeek";
    import { readTable, writeTable } from "nopeek/node";

    const pipeline = new Pipeline(JSON.parse(readFileSync("pipeline.json", "utf8")));
    pipeline.fit(await readTable("history.csv"));
    const live = loadFeature(JSON.parse(JSON.stringify(pipeline)));
    await writeTable("later.parquet", live.transform(await readTable("later.csv")));
    console.log((await readTable("later.parquet")).column("close__mean__z")[0]);
  `,
  // A thread's entry is found by its path, and the ml-* packages are CommonJS.
  "threads.js": `
    import { PCA } from "nopeek";
    import { Workers } from "nopeek/node";

    const workers = new Workers({ threads: 2 });
    const means = await workers.extractFeatures([1, 3], { calculators: { mean: null } });
    await workers.close();
    console.log(means.toMatrix()[0][0], new PCA({ components: 1 }).fit({ x: [1, 2], y: [3, 1] }).length);
  `,
  "require.cjs": `
    const entries = ["nopeek", "nopeek/ta", "nopeek/node"];
    const required = entries.map((entry) => require(entry));
    const isShared = async (entry, at) => {
      const imported = Object.entries(await import(entry));
      return imported.length > 0 && imported.every(([name, value]) => required[at][name] === value);
    };
    Promise.all(entries.map(isShared)).then((answers) => console.log(answers.join(" ")));
  `,
  "trace.js": `
    import { Lags } from "nopeek";

    try {
      new Lags({ lags: "one" });
    } catch (error) {
      console.log(error.stack);
    }
  `,
};

/** Returns what the command printed, or throws it. */
function run(cwd, command, ...words) {
  const { status, stdout, stderr, error } = spawnSync(command, words, { cwd, encoding: "utf8" });
  if (status === 0) return stdout.trim();
  throw new Error(`${command} ${words.join(" ")} failed:\n${stdout}${stderr}`, { cause: error });
}

/** `--no` keeps npx to what is installed. */
function npx(cwd, ...words) {
  return run(cwd, "npx", "--no", "--", ...words);
}

function install(project, source) {
  mkdirSync(project);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(project, name), text);
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  const unwanted = NOT_INSTALLED.filter((name) => existsSync(join(project, "node_modules", name)));
  assert.deepEqual(unwanted, [], "a compiler or an optional peer came with the package");
  const licences = join(project, "node_modules/nopeek/dist/THIRD-PARTY-LICENSES.txt");
  assert.ok(existsSync(licences), "the licences of the bundled code are not in the package");
  assert.ok(existsSync(join(project, PIPELINE.$schema)), "the JSON Schema is not in the package");
}

function runMainJob(project) {
  assert.equal(run(project, process.execPath, "job.js"), EXPECTED_SCORE);
  assert.equal(run(project, process.execPath, "threads.js"), "2 2");
  npx(project, "nopeek", "fit", "pipeline.json", "history.csv", "--state", "state.json");
  const written = npx(project, "nopeek", "transform", "state.json", "later.csv");
  assert.equal(written, `close__mean__z\n${EXPECTED_SCORE}`);
}

function checkRequire(project) {
  const shared = run(project, process.execPath, "require.cjs");
  assert.equal(shared, "true true true", "require and import give different copies");
}

/** The package has no TypeScript files, so each map must hold its sources. */
function checkSourceMaps(project) {
  const trace = run(project, process.execPath, "--enable-source-maps", "trace.js");
  assert.match(trace, /at parseOptions \(.*parse\.ts:\d+/);
  const dist = join(project, "node_modules/nopeek/dist");
  const maps = readdirSync(dist, { recursive: true }).filter((name) => name.endsWith(".map"));
  assert.ok(maps.includes(join("modules", "index.js.map")), "the modules have no source maps");
  const lacksSources = (name) => {
    const { sources, sourcesContent = [] } = JSON.parse(readFileSync(join(dist, name), "utf8"));
    return sources.some((_, at) => !sourcesContent[at]);
  };
  assert.deepEqual(maps.filter(lacksSources), []);
}

function checkTypes(project) {
  cpSync(join(ROOT, "test/types"), join(project, "types"), { recursive: true });
  npx(ROOT, "tsc", "-p", join(project, "types"));
}

const scratch = mkdtempSync(join(tmpdir(), "nopeek-package-"));
try {
  run(ROOT, "npm", "pack", "--pack-destination", scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  npx(ROOT, "publint", "run", tarball, "--strict");
  // `require` loads the ES modules themselves, so there are no CommonJS types to check.
  npx(ROOT, "attw", tarball, "--profile", "esm-only");
  console.log("publint and attw pass.");

  const clone = join(scratch, "nopeek.git");
  run(ROOT, "git", "clone", "--bare", "--depth=1", pathToFileURL(ROOT).href, clone);
  for (const [name, source] of Object.entries({ tarball, git: `git+${pathToFileURL(clone)}` })) {
    const project = join(scratch, `from-${name}`);
    install(project, source);
    runMainJob(project);
    checkRequire(project);
    checkSourceMaps(project);
    checkTypes(project);
    console.log(`From ${name}: import, require, the command, the source maps and the types work.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
