import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, rmSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { createFeature, loadFeature, NopeekError } from "nopeek";
import { describe, expect, onTestFinished, test } from "vitest";
import { BINARY, workspace } from "./workspace.js";

const pipeline = { time: "t", groupBy: "id", steps: [{ type: "Lags", options: { lags: [1], name: "f" } }] };
const NEXT = "t,id,x\n3,a,30\n3,b,31\n";
const OUTPUT = "t,id,x,x__f__lag_1\n3,a,30,20\n3,b,31,11\n";
const FILES = ["next.csv", "p.json", "s.json", "train.csv"];
const TRANSFORM = "transform s.json next.csv -o out.csv";
const isLinux = process.platform === "linux";

async function fitted() {
  const space = workspace({
    "p.json": pipeline,
    "train.csv": "t,id,x\n1,a,10\n1,b,11\n2,a,20\n",
    "next.csv": NEXT,
  });
  expect((await space.call("fit p.json train.csv --state s.json")).status).toBe(0);
  return space;
}

function inShell({ folder }, script) {
  const env = { ...process.env, NODE: process.execPath, BINARY };
  return spawnSync("sh", ["-c", script.replace("nopeek", '"$NODE" "$BINARY"')], {
    cwd: folder,
    env,
    encoding: "utf8",
  });
}

test("after a kill at any step, the state is old and the command runs again, or it is new and the output whole", async () => {
  const space = await fitted();
  const oldState = space.read("s.json");
  await space.call(TRANSFORM);
  const newState = space.read("s.json");
  const outcomes = new Set();
  for (let step = 0; ; step++) {
    space.write("s.json", oldState);
    rmSync(space.path("out.csv"));
    const words = ["--import", new URL("kill-at.mjs", import.meta.url).href, BINARY, ...TRANSFORM.split(" ")];
    const { status } = spawnSync(process.execPath, words, {
      cwd: space.folder,
      env: { ...process.env, KILL_AT: step },
    });
    if (status === 0) break;
    const isOld = space.read("s.json") === oldState;
    outcomes.add(`${isOld ? "old" : "new"} state, ${existsSync(space.path("out.csv")) ? "output" : "none"}`);
    if (isOld) expect((await space.call(TRANSFORM)).status).toBe(0);
    expect([space.read("s.json"), space.read("out.csv")]).toEqual([newState, OUTPUT]);
    expect(step).toBeLessThan(30);
  }
  expect([...outcomes]).toEqual(["old state, none", "old state, output", "new state, output"]);
  expect(space.list()).toEqual([...FILES, "out.csv"].sort());
});

test.runIf(isLinux).each([
  ["the output", "nopeek transform s.json next.csv -o /dev/full", /disk is full/],
  ["standard output", "nopeek transform s.json next.csv > /dev/full", /disk is full/],
  ["the state", `ulimit -f 1; nopeek ${TRANSFORM}`, /s.json: cannot write/],
])("with no room for %s, every file is as it was", async (_, script, message) => {
  const space = await fitted();
  const before = space.read("s.json");
  expect(inShell(space, script)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect([space.read("s.json"), space.list()]).toEqual([before, FILES]);
});

test.runIf(isLinux)(
  "room that runs out in the middle of a large output leaves every file as it was",
  async () => {
    const space = await fitted();
    const before = space.read("s.json");
    const rows = Array.from({ length: 5000 }, (_, row) => `${row + 3},${"a".repeat(1000)},1\n`);
    space.write("next.csv", `t,id,x\n${rows.join("")}`);
    const { status, stderr } = inShell(space, `ulimit -f 3000; nopeek ${TRANSFORM}`);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/out.csv: cannot write it: it would be larger/),
    ]);
    expect([space.read("s.json"), space.list()]).toEqual([before, FILES]);
  },
);

describe("one state file", () => {
  /** A command that holds the lock while it waits for its data. */
  async function startWaiting(space) {
    const child = spawn(process.execPath, [BINARY, "transform", "s.json", "-", "-o", "first.csv"], {
      cwd: space.folder,
    });
    onTestFinished(() => void child.kill());
    while (!space.list().some((name) => name.endsWith(".lock")) && child.exitCode === null) await sleep(10);
    return child;
  }

  test("is locked against a second command, by any name, until the first is dead", async () => {
    const space = await fitted();
    symlinkSync("s.json", space.path("link.json"));
    const first = await startWaiting(space);
    expect((await space.call("transform link.json next.csv")).stderr).toMatch(
      `locked: another command (process ${first.pid})`,
    );
    expect((await space.call("transform s.json next.csv --dry-run")).output).toBe(OUTPUT);
    first.kill("SIGKILL");
    await once(first, "exit");
    expect((await space.call("transform link.json next.csv")).output).toBe(OUTPUT);
    expect((await space.call("transform s.json next.csv")).stderr).toMatch(/not later/);
  });

  test("is advanced by exactly one of the commands that race for it", async () => {
    const { folder } = await fitted();
    const racers = [1, 2, 3].map(() =>
      spawn(process.execPath, [BINARY, ...TRANSFORM.split(" ")], { cwd: folder, stdio: "ignore" }),
    );
    const endings = await Promise.all(racers.map((racer) => once(racer, "exit")));
    expect(endings.map(([status]) => status).sort()).toEqual([0, 1, 1]);
  });

  test("is not replaced if another program has written it in the meantime", async () => {
    const space = await fitted();
    const first = await startWaiting(space);
    // The pipe takes this much only once the command is reading it, and so has loaded the state.
    await new Promise((done) => first.stdin.write(`t,id,x${" ".repeat(2 ** 19)}\n`, done));
    space.write("s.json", "theirs");
    first.stdin.end("3,a,30\n");
    expect(await once(first, "exit")).toEqual([1, null]);
    expect([space.read("s.json"), space.list()]).toEqual(["theirs", FILES]);
  });
});

test("fit replaces a state file only with --force", async () => {
  const space = await fitted();
  const before = space.read("s.json");
  expect((await space.call("fit p.json next.csv --state s.json")).stderr).toMatch(/exists already.*--force/);
  expect(space.read("s.json")).toBe(before);
  await space.call("fit p.json next.csv --state s.json --force");
  expect(loadFeature(JSON.parse(space.read("s.json"))).rowsSeen()).toBe(2);
});

test("no command writes over its input, by any name", async () => {
  const space = await fitted();
  symlinkSync("next.csv", space.path("link.csv"));
  for (const line of [
    "transform s.json next.csv -o link.csv",
    "fit p.json next.csv --state p.json --force",
    "extract next.csv -o ./next.csv",
  ]) {
    expect((await space.call(line)).stderr).toMatch(/write over/);
  }
  if (isLinux)
    expect(inShell(space, "nopeek transform s.json - < next.csv >> next.csv").stderr).toMatch(/write over/);
  expect(space.read("next.csv")).toBe(NEXT);
});

test("--skip-seen drops what each group has had, but not a row that comes twice in the new part", async () => {
  const space = await fitted();
  space.write("overlap.csv", "t,id,x\n1,c,1\n2,a,20\n2,b,21\n3,a,30\n");
  expect(await space.call("transform s.json overlap.csv --skip-seen")).toMatchObject({
    output: "t,id,x,x__f__lag_1\n1,c,1,\n2,b,21,11\n3,a,30,20\n",
    stderr: expect.stringContaining("Skipped 1 row"),
  });
  expect((await space.call("transform s.json overlap.csv --skip-seen")).output).toBe("t,id,x,x__f__lag_1\n");
  space.write("twice.csv", "t,id,x\n3,a,30\n4,a,40\n4,a,40\n");
  expect((await space.call("transform s.json twice.csv --skip-seen")).stderr).toMatch(/line 4.*not later/);
});

describe("a state file", () => {
  test.each([
    ["truncated", (text) => text.slice(0, -40), /truncated/],
    ["empty", () => "", /truncated/],
    ["edited", (text) => text.replace("[20]", "[21]"), /edited/],
    ["without its checksum", (text) => ({ ...JSON.parse(text), checksum: undefined }), /edited/],
    ["newer", (text) => ({ ...JSON.parse(text), format: 99 }), /format 99.*Upgrade/],
  ])("that is %s is refused", async (_, change, message) => {
    const space = await fitted();
    space.write("s.json", change(space.read("s.json")));
    expect(await space.call("transform s.json next.csv")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });

  test("may be indented, or saved by the library", async () => {
    const space = await fitted();
    const saved = JSON.parse(space.read("s.json"));
    for (const content of [JSON.stringify(saved, null, 2), JSON.stringify(loadFeature(saved))]) {
      space.write("s.json", content);
      expect((await space.call("transform s.json next.csv")).output).toBe(OUTPUT);
    }
  });

  test("with any one character changed is refused", async () => {
    const space = await fitted();
    const text = space.read("s.json").trim();
    const property = fc.asyncProperty(
      fc.nat(text.length - 1),
      fc.constantFrom(...'079x",:{]'),
      async (at, letter) => {
        fc.pre(text[at] !== letter);
        space.write("s.json", text.slice(0, at) + letter + text.slice(at + 1));
        expect((await space.call("transform s.json next.csv --dry-run")).stderr).toMatch(
          /^nopeek: s.json: [^\n]+\n$/,
        );
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 150 });
  });
});

test("the loader refuses a state with any one part replaced in its own words, or gives a feature that works", () => {
  const steps = [
    { type: "Rolling", options: { columns: ["x"], window: 3, functions: ["std", "median", "max"] } },
    { type: "ExponentialMovingFeature", options: { columns: ["x"], span: 3 } },
    { type: "StandardScaler", options: { columns: ["x"] } },
  ];
  const feature = createFeature({ type: "Pipeline", options: { ...pipeline, steps } });
  feature.fit({ t: [1, 2, 3, 4], id: ["a", "a", "b", "a"], x: [1, 4, 2, 8] });
  const placesIn = (json) =>
    Object.keys(json).flatMap((key) => [
      [json, key],
      ...(typeof json[key] === "object" && json[key] ? placesIn(json[key]) : []),
    ]);
  const strangers = [
    undefined,
    null,
    -1,
    0.5,
    7,
    1e300,
    "",
    "__proto__",
    true,
    [],
    [[]],
    {},
    { $number: "NaN" },
    { $function: "f" },
  ];
  const property = fc.property(
    fc.nat(placesIn(feature.toJSON()).length - 1),
    fc.constantFrom(...strangers),
    (at, stranger) => {
      const saved = feature.toJSON();
      const [parent, key] = placesIn(saved)[at];
      parent[key] = stranger;
      try {
        expect(
          loadFeature(JSON.parse(JSON.stringify(saved))).transform({ t: [5], id: ["a"], x: [3] }),
        ).toHaveLength(1);
      } catch (error) {
        expect(error).toBeInstanceOf(NopeekError);
        expect(error.code).not.toBe("USER_CODE");
      }
    },
  );
  fc.assert(property, { seed: 7, numRuns: 800 });
});
