import { expect, test, vi } from "vitest";
import { runProgram } from "../../node/command/program.js";
import { seeded } from "../support/helpers.js";
import { workspace } from "./workspace.js";

/** Slow and fast waves at random phases, newest row first. The ids are sorted by class. */
function waves({ seed = 1, labels = ["slow", "fast"], length = 40, speeds = [0.3, 1.2] } = {}) {
  const random = seeded(seed);
  const lines = Array.from({ length: 12 }, (_, id) => {
    const [kind, phase] = [Number(id >= 6), 7 * random()];
    const point = (t) => Math.sin(speeds[kind] * t + phase) + 0.1 * random();
    return Array.from({ length }, (_, t) => `${id},${t},${point(t)},${labels[kind]}`);
  });
  return `id,t,x,kind\n${lines.flat().reverse().join("\n")}\n`;
}

const files = {
  "a.csv": waves(),
  "shorter.csv": waves({ seed: 2, length: 38 }),
  "numbered.csv": waves({ labels: [1, 2] }),
  "length.json": { length: null },
  "small.json": { target: "kind", steps: [{ type: "MiniRocket", options: { features: 168 } }] },
};

/** Runs the command in this process. */
async function run(line) {
  const { path } = workspace(files);
  const written = { stdout: "", stderr: "" };
  const spies = Object.keys(written).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text, done) => {
      written[name] += text;
      done?.();
      return true;
    }),
  );
  try {
    const words = line.split(" ").map((word) => (word in files ? path(word) : word));
    return { status: await runProgram(["node", "nopeek", "evaluate", ...words]), ...written };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

const call = (line) => run(`${line} --id id --time t`);

async function scores(line) {
  const { status, stdout, stderr } = await call(`${line} --json`);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("MiniRocket is the default, and --test scores another file, whose series may be shorter", async () => {
  const { accuracy, steps } = await scores("a.csv --target kind --test shorter.csv");
  expect(accuracy).toBe(1);
  expect(steps.at(-1).columns).toBe(40 + 9996);
});

test("a preset is scored by folds, and numbered labels are classes", async () => {
  const result = await scores("numbered.csv --label kind --features catch22 --folds 3");
  expect(result).toMatchObject({ task: "classification", accuracy: 1, folds: { length: 3 } });
});

test("the id never reaches the model", async () => {
  expect((await scores("a.csv --target kind --features length.json --folds 2")).accuracy).toBe(0.5);
});

test("a pipeline gets one row for each series", async () => {
  expect((await scores("small.json a.csv")).steps.at(-1).columns).toBe(40 + 168);
});

test.each([
  ["a.csv", /--target/],
  ["a.csv --target kind --features catch2", /catch22/],
  ["a.csv --target kind --gap 2", /--gap is for forecasts/],
  ["small.json a.csv --features catch22", /--features does not go with a pipeline/],
  ["a.csv --target x", /line \d+.*one value for each series/],
])("%s is refused", async (line, message) => {
  expect((await call(line)).stderr).toMatch(message);
});

test("the flags of series need --id", async () => {
  expect((await run("a.csv --features catch22")).stderr).toMatch(/needs --id/);
});
