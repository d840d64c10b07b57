import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { loadFeature, Pipeline, Rolling } from "nopeek";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BINARY, workspace } from "./workspace.js";

const sum = {
  type: "Rolling",
  options: { columns: "x", window: 3, minPeriods: 1, functions: ["sum"], name: "r" },
};
const definition = { time: "t", groupBy: "id", steps: [sum] };
const csv = (...rows) => `t,id,x\n${rows.map((row) => `${row}\n`).join("")}`;

async function fitted(options, data, files) {
  const space = workspace({ "p.json": { ...definition, ...options }, "fit.csv": data, ...files });
  expect((await space.call("fit p.json fit.csv --state s.json")).status).toBe(0);
  return { ...space, rowsSeen: () => loadFeature(JSON.parse(space.read("s.json"))).rowsSeen() };
}

/** A running `nopeek stream`. `ask` sends a line and waits for one. */
function start({ folder }, ...flags) {
  const child = spawn(process.execPath, [BINARY, "stream", "s.json", ...flags], { cwd: folder });
  onTestFinished(() => void child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  const ended = once(child, "close").then(([status]) => ({ status, stderr }));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function ask(line) {
    child.stdin.write(Buffer.concat([Buffer.from(line), Buffer.from("\n")]));
    return JSON.parse((await lines.next()).value);
  }
  async function finish(text) {
    child.stdin.end(text);
    const output = [];
    for await (const line of lines) output.push(line);
    return { ...(await ended), output };
  }
  return { child, ask, finish, ended };
}

const until = (condition) => vi.waitUntil(condition, { timeout: 60_000 });

describe("stream", () => {
  test("answers each line before the next comes, reports bad ones, and saves on signals", async () => {
    const space = await fitted({}, csv("1,a,1", "2,a,10"));
    const { child, ask, ended } = start(space, "--save-every", "1000");
    expect(await ask('{"t":3,"id":"a","x":100}')).toEqual({ t: 3, id: "a", x: 100, x__r__sum: 111 });
    const bad = [
      '{"t":3,"id":"a","x":5}',
      '{"t":4,"id":"a","x":"oops"}',
      '{"t":4,"id":"a"}',
      '{"t":',
      "7",
      [0xff],
    ];
    const errors = [];
    for (const line of bad) errors.push((await ask(line)).$error);
    expect(errors.map(({ line }) => line)).toEqual([2, 3, 4, 5, 6, 7]);
    expect(errors.map(({ code }) => code)).toEqual([
      "TIME_ORDER",
      "FILE",
      "MISSING_COLUMN",
      "FILE",
      "FILE",
      "FILE",
    ]);
    expect(await ask('\n{"note":"hi","x":1000,"id":"a","t":20000}\r')).toMatchObject({
      note: "hi",
      t: 20_000,
      x__r__sum: 1110,
    });
    expect((await space.call("transform s.json fit.csv")).stderr).toMatch(/locked/);

    expect(space.rowsSeen()).toBe(2);
    child.kill("SIGUSR2");
    await until(() => space.rowsSeen() === 4);
    await ask('{"t":1,"id":"b","x":1}');
    child.stdin.write('{"t":2,"id":"b","x":1}');
    child.kill("SIGTERM");
    const { status, stderr } = await ended;
    expect([status, space.rowsSeen()]).toEqual([0, 5]);
    expect(stderr).toMatch(
      /line 3: column "x": "oops" is not a number[\s\S]*Answered 3 rows and refused 6 bad rows/,
    );
  });

  test("saves at intervals, so that a kill loses only the rows since; it takes the library's state too", async () => {
    const pipeline = new Pipeline({ ...definition, steps: [new Rolling(sum.options)] });
    pipeline.fit([{ t: 20_000, id: 7, x: 1 }]);
    const space = workspace({ "s.json": pipeline });
    const first = start(space, "--save-every", "0.05");
    for (const t of [20_001, 20_002]) {
      await first.ask(JSON.stringify({ t, id: 7, x: 10 }));
      await until(() => space.read("s.json").includes(`${t}`));
    }
    first.child.kill("SIGKILL");
    await first.ended;
    expect(await start(space).ask('{"t":20003,"id":7,"x":100}')).toMatchObject({ t: 20_003, x__r__sum: 120 });
  });

  test("reads CSV in the forms of the fitted file, as transform does, with an empty row for a bad one", async () => {
    const header = "t;id;x;code\n";
    const good = ["01.02.2024;007;1.000;1.10", '02.02.2024;007;0,25;"a;b"'];
    const space = await fitted({}, `${header}31.01.2024;007;1,5;z\n`, {
      "next.csv": header + good.join("\n"),
    });
    const expected = (await space.call("transform s.json next.csv --dry-run")).output.trim().split("\n");
    expect(expected[2]).toBe('2024-02-02,007,0.25,"a;b",1001.75');
    const lines = [good[0], "1;2", '02.02.2024;"open;1;z', good[1]];
    const { status, output, stderr } = await start(space).finish(`\ufeff${header}${lines.join("\r\n")}`);
    expect([status, space.rowsSeen()]).toEqual([0, 3]);
    expect(output).toEqual([expected[0], expected[1], '"",,,,', '"",,,,', expected[2]]);
    expect(stderr).toMatch(/line 3: it has 2 cells[\s\S]*line 4: a quote is opened/);
  });

  test("stops at a header that lacks a column", async () => {
    const { status, stderr } = await start(await fitted({}, csv("1,a,1"))).finish("t,id,y\n2,a,1\n");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/"x"/)]);
  });

  test("answers a row that closes no bar with an empty object, and --dry-run saves nothing", async () => {
    const steps = [{ type: "Consolidator", options: { every: "1d", price: "x" } }];
    const space = await fitted({ steps }, csv("2024-01-01T01:00Z,a,1"));
    const before = space.read("s.json");
    const rows = ["2024-01-01T02:00Z", "2024-01-02T02:00Z"].map((t, at) =>
      JSON.stringify({ t, id: "a", x: 5 + at }),
    );
    const { output } = await start(space, "--dry-run", "--flush").finish(rows.join("\n"));
    expect(output.map((line) => JSON.parse(line).close)).toEqual([undefined, 5, 6]);
    expect(space.read("s.json")).toBe(before);
  });
});

describe("transform --revise", () => {
  const first = csv("1,a,1", "1,b,7", "2,a,2", "4,a,4", "5,a,5", "5,b,70");

  test("takes corrected, late and new rows, writes each changed row once, and leaves the state of the right rows", async () => {
    const right = csv("1,a,1", "1,b,7", "2,a,20", "3,a,300", "4,a,4", "5,a,5", "5,b,70", "6,a,6", "6,c,9");
    const files = { "next.csv": csv("6,c,9", "6,a,6", "5,b,70", "3,a,300", "2,a,20"), "right.csv": right };
    const space = await fitted({ revisable: 4 }, first, files);
    const { output, stderr } = await space.call("transform s.json next.csv --revise");
    expect(output.trim().split("\n").slice(1).sort()).toEqual([
      "2,a,20,21",
      "3,a,300,321",
      "4,a,4,324",
      "5,a,5,309",
      "5,b,70,77",
      "6,a,6,15",
      "6,c,9,9",
    ]);
    expect(stderr).toMatch(/Revised 3 rows/);
    await space.call("fit p.json right.csv --state right.json");
    const [revised, expected] = ["s.json", "right.json"].map((name) =>
      loadFeature(JSON.parse(space.read(name))),
    );
    for (const id of ["a", "b", "c"]) expect(revised.saveGroup(id)).toEqual(expected.saveGroup(id));
  });

  test("refuses a row beyond its reach, unless --skip-seen drops it", async () => {
    const space = await fitted({ revisable: 1 }, first, { "next.csv": csv("4,a,40", "5,a,50", "6,a,6") });
    const before = space.read("s.json");
    expect((await space.call("transform s.json next.csv --revise")).stderr).toMatch(
      /line 2: .*too old.*--skip-seen/,
    );
    expect(space.read("s.json")).toBe(before);
    const { output, stderr } = await space.call("transform s.json next.csv --revise --skip-seen");
    expect(output).toBe("t,id,x,x__r__sum\n5,a,50,56\n6,a,6,60\n");
    expect(stderr).toMatch(/Revised 1 row.*Skipped 1 row/);
  });

  test("writes the file's columns where the kept rows had others", async () => {
    const files = { "next.csv": "t,id,x,new\n1,a,5,p\n3,a,3,q\n" };
    const space = await fitted({ revisable: 3 }, "t,id,x,old\n1,a,1,y\n2,a,2,z\n", files);
    const { output } = await space.call("transform s.json next.csv --revise");
    expect(output).toBe("t,id,x,new,x__r__sum\n1,a,5,p,5\n2,a,2,,7\n3,a,3,q,10\n");
  });

  test("passes the file's other cells on as they are written", async () => {
    const files = { "next.csv": "t,id,x,code\n2,a,3,12E3\n1,a,5,1.10\n" };
    const space = await fitted({ revisable: 3 }, "t,id,x,code\n1,a,1,1\n2,a,2,2\n", files);
    const { output } = await space.call("transform s.json next.csv --revise");
    expect(output).toBe("t,id,x,code,x__r__sum\n1,a,5,1.10,5\n2,a,3,12E3,8\n");
  });

  test.each([
    [{}, csv("5,a,1"), /fitted with "revisable"/],
    [{ revisable: 3 }, csv("5,a,1", "5,a,2"), /line 3: another row .* same time/],
  ])("is refused where it cannot tell what to do (%#)", async (options, data, message) => {
    const space = await fitted(options, first, { data });
    expect((await space.call("transform s.json data --revise")).stderr).toMatch(message);
  });
});
