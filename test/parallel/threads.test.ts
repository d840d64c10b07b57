import { spawnSync } from "node:child_process";
import {
  AsOfJoin,
  Consolidator,
  CrossSectional,
  extractFeatures,
  Lags,
  Pipeline,
  Rolling,
  RollingExtractor,
} from "nopeek";
import { Workers } from "nopeek/node";
import { afterAll, describe, expect, test } from "vitest";
import { failure } from "../support/helpers.js";
import { above, Balance, crash, picky, required, slow, swing } from "./own-code.mjs";
import {
  expectSameFrame,
  expectSameState,
  indicators,
  OWN_CODE,
  panel,
  rejection,
  scaledIndicators,
} from "./panel.js";

const workers = new Workers({ threads: 2, module: OWN_CODE });
const bare = new Workers({ threads: 1 });
const three = new Workers({ threads: 3 });
afterAll(() => Promise.all([workers, bare, three].map((each) => each.close())));

const earlier = panel(300, 12);
const later = panel(400, 40, 300);

async function expectAsLocal(create, pool = workers, batches = [earlier, later]) {
  const [local, shared] = [create(), create()];
  for (const [number, batch] of batches.entries()) {
    const method = number === 0 ? "fit" : "transform";
    expectSameFrame(await pool[method](shared, batch), local[method](batch));
    expectSameState(shared, local);
  }
  return [local, shared];
}

function fitted(create = indicators) {
  const feature = create();
  feature.fit(earlier);
  return feature;
}

describe("a grouped feature gives the output and the state of a local run", () => {
  test("on any number of threads, with new, absent and interleaved groups", async () => {
    for (const pool of [bare, workers, three])
      await expectAsLocal(indicators, pool, [earlier, later, panel(9, 60, 700), []]);
  });

  test("and continues locally afterwards", async () => {
    const [local, shared] = await expectAsLocal(indicators);
    for (const row of panel(50, 50, 700)) expect(shared.update(row)).toEqual(local.update(row));
    expect(shared.latest("S3")).toEqual(local.latest("S3"));
  });

  test("where each group has learned by itself, and a nested pipeline selects", () =>
    expectAsLocal(scaledIndicators));

  test("for rows out of time order", () =>
    expectAsLocal(indicators, workers, [earlier.toReversed(), later.toReversed()]));

  test("for a step that keeps its own order of time", () =>
    expectAsLocal(() =>
      indicators({ time: undefined, steps: [new Lags({ columns: "close", time: "day" })] }),
    ));

  test("for a join that brings text", () => {
    const table = panel(40, 40).map(({ day, symbol }, row) => ({ day, symbol, grade: "AB"[row % 2], row }));
    return expectAsLocal(() => indicators({ steps: [new AsOfJoin({ table }), new Lags()] }));
  });

  test("for keys of several columns and of any kind", () => {
    const keys = ["__proto__", 7, "7", true, new Date(0), 2n ** 60n, { a: 1 }];
    const rows = earlier.map((row, at) => ({ ...row, desk: keys[at % keys.length] }));
    const create = () => indicators({ groupBy: ["desk", "symbol"] });
    return expectAsLocal(create, workers, [rows.slice(0, 100), rows.slice(100)]);
  });

  test("where only later rows show which columns hold numbers", async () => {
    const create = () => new Pipeline({ groupBy: "symbol", steps: [new Lags()] });
    await expectAsLocal(create, workers, [{ symbol: ["a", "b", "a"], x: [1, 2, 3], y: [null, "p", "q"] }]);
    await expectAsLocal(create, workers, [{ symbol: [1, 2, 1], x: [1, 2, 3], y: [5, "p", "q"] }]);
  });

  test("without groups, as one job, even between bare numbers", async () => {
    const feature = new Rolling({ window: 2, functions: ["sum"] });
    for (const value of [1, 2, 3]) feature.update(value);
    expect([...(await workers.transform(feature, [4, 5])).toMatrix()]).toEqual([[7], [9]]);
    expect(feature.update(6)).toBe(11);
  });

  test("with the user's own features and functions", () =>
    expectAsLocal(() => {
      const extractor = new RollingExtractor({ columns: "close", window: 3, custom: { swing, above } });
      return indicators({ steps: [new Balance({ columns: "close", scale: 2 }), extractor] });
    }));
});

test("listeners hear the rows of a transform in the input's order, and none of a fit", async () => {
  const feature = indicators();
  const heard = [];
  feature.onUpdate((row) => heard.push(row));
  await workers.fit(feature, earlier);
  const frame = await workers.transform(feature, later);
  expect(heard).toEqual(frame.toRows());
});

test("progress rises to the number of rows, in a first fit too", async () => {
  const calls = [];
  await workers.fit(indicators(), later, { onProgress: (done, total) => calls.push([done, total]) });
  expect(calls.length).toBeGreaterThan(4);
  expect(calls).toEqual(calls.toSorted(([a], [b]) => a - b));
  expect(calls.at(-1)).toEqual([400, 400]);
});

describe("a call that fails leaves the state as it was", () => {
  const spoil = (change) => later.map((row, at) => (at === 377 ? { ...row, ...change } : row));

  test.each([
    ["NOT_A_NUMBER", spoil({ close: "x" })],
    ["TIME_ORDER", spoil({ day: new Date(0), symbol: "S1" })],
    ["INVALID_TIME", spoil({ day: "soon" })],
    ["MISSING_GROUP", spoil({ symbol: null })],
    ["MISSING_COLUMN", later.map(({ close, ...row }) => ({ ...row, clsoe: close }))],
    ["NAME_COLLISION", spoil({ [fitted().outputNames[0]]: 1 })],
  ])("%s has the message and the input row of a local run", async (code, rows) => {
    const feature = fitted();
    const { message, step, column, row } = failure(() => feature.transform(rows), code);
    expect(await rejection(workers.transform(feature, rows), code)).toMatchObject({
      message,
      step,
      column,
      row,
    });
    expectSameState(feature, fitted());
  });

  test("a first fit keeps the fit before it", async () => {
    const feature = fitted();
    expect((await rejection(workers.fit(feature, spoil({ close: "x" })), "NOT_A_NUMBER")).row).toBe(377);
    expectSameState(feature, fitted());
  });

  test("the user's own error is the cause", async () => {
    const feature = fitted(() => new Balance({ columns: "close", groupBy: "symbol" }));
    const { cause } = await rejection(workers.transform(feature, spoil({ close: -1 })), "USER_CODE");
    expect(cause).toMatchObject({ name: "RangeError", message: "a debt" });
  });

  test("a listener that throws takes back the groups that came home", async () => {
    const feature = fitted();
    feature.onUpdate(() => {
      throw new Error("no");
    });
    await rejection(workers.transform(feature, later), "USER_CODE");
    expectSameState(feature, fitted());
  });

  test.each([1, 400])("an abort after %i rows rejects with its reason", async (rows) => {
    const feature = fitted();
    const controller = new AbortController();
    const onProgress = (done) => done >= rows && controller.abort("enough");
    await expect(workers.transform(feature, later, { signal: controller.signal, onProgress })).rejects.toBe(
      "enough",
    );
    expectSameState(feature, fitted());
    expectSameFrame(await workers.transform(feature, later), fitted().transform(later));
  });
});

test("a feature refuses changes while its rows are away, but can be previewed", async () => {
  const feature = fitted();
  const running = workers.transform(feature, later);
  failure(() => feature.update(later[0]), "INVALID_CALL");
  await rejection(workers.transform(feature, later), "INVALID_CALL");
  const previewed = feature.preview(later);
  expectSameFrame(await running, previewed);
});

test.each([
  [new CrossSectional({ columns: "close" }), "step 2 (CrossSectional)", /across groups/],
  [new Consolidator({ every: "1w" }), "step 2 (Consolidator)", /merges or drops rows/],
  [new Lags({ groupBy: "note" }), "step 2 (Lags)", /another "groupBy"/],
  [
    new Pipeline({ keepRows: true, steps: [new Consolidator({ every: "1w" })] }),
    "step 2.1 (Consolidator)",
    /merges/,
  ],
])("a step that needs all groups is refused by name (%#)", async (step, label, reason) => {
  const error = await rejection(
    workers.fit(indicators({ steps: [new Lags(), step] }), earlier),
    "INVALID_CALL",
  );
  expect(error.step).toBe(label);
  expect(error.message).toMatch(reason);
});

describe("an extraction", () => {
  const common = { id: "symbol", time: "day", missing: "drop" };
  const twoColumns = later.map((row, at) => ({ ...row, size: at % 7 }));

  test.each([
    { calculators: "comprehensive", columns: "close" },
    { calculators: { close: "deltapy", size: "minimal" } },
    { calculators: "minimal", every: "30d", period: "90d" },
    { calculators: "minimal", id: undefined, custom: { swing, above } },
  ])("gives the exact output of a local one with %j", async (own) => {
    const options = { ...common, ...own };
    expectSameFrame(await workers.extractFeatures(twoColumns, options), extractFeatures(twoColumns, options));
  });

  test("of no rows has no rows", async () => {
    expect(await workers.extractFeatures({ x: [] }, { calculators: "minimal" })).toHaveLength(0);
  });

  test("names the input row of a series that a calculator fails on", async () => {
    const data = { id: [1, 2, 3, 1, 2, 3], x: [1, 2, -3, 4, 5, 6] };
    const options = { id: "id", calculators: { picky: null }, custom: { picky } };
    const { message } = failure(() => extractFeatures(data, options), "USER_CODE");
    expect(await rejection(workers.extractFeatures(data, options), "USER_CODE")).toMatchObject({
      message,
      row: 2,
    });
  });

  test("is aborted in the middle of a job that never yields", async () => {
    const options = { calculators: { slow: [{ milliseconds: 1e9 }] }, custom: { slow } };
    const running = workers.extractFeatures([1], { ...options, signal: AbortSignal.timeout(300) });
    await expect(running).rejects.toMatchObject({ name: "TimeoutError" });
  });

  test("reports a thread that dies, and the pool goes on", async () => {
    await rejection(
      workers.extractFeatures([1], { calculators: { crash: null }, custom: { crash } }),
      "WORKERS",
    );
    expect((await workers.extractFeatures([1, 3], { calculators: { mean: null } })).toMatrix()).toEqual([
      [2],
    ]);
  });
});

test("code that the workers lack is named, with what to do", async () => {
  const lacksFunction = await rejection(bare.extractFeatures([1], { custom: { above } }), "WORKERS");
  expect(lacksFunction.message).toMatch(/"above.compute".*"module"/);
  const lacksClass = await rejection(bare.fit(indicators({ steps: [new Balance()] }), earlier), "WORKERS");
  expect(lacksClass.message).toMatch(/feature "Balance".*"module"/);
});

test("options are checked at once, and a Redis URL is never shown", () => {
  const faulty = [
    { threads: 0 },
    { thread: 2 },
    { module: "no-such-module.mjs" },
    { redis: "redis://127.0.0.1:1", threads: 2 },
    { redis: "http://:hunter2@127.0.0.1:1" },
    { redis: "redis://user:1/hunter2@127.0.0.1:1" },
    { redis: "redis://user:1#hunter2@127.0.0.1:1" },
    { redis: { password: "hunter2" } },
  ];
  for (const options of faulty)
    expect(failure(() => new Workers(options), "INVALID_OPTION").message).not.toMatch(/hunter2/);
});

test("idle threads let a script end without close", () => {
  const script = `import { Workers } from "nopeek/node";
    const frame = await new Workers({ threads: 2 }).extractFeatures([1, 3], { calculators: { mean: null } });
    console.log(JSON.stringify(frame.toMatrix()));`;
  const run = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    encoding: "utf8",
    timeout: 60_000,
  });
  expect(run).toMatchObject({ status: 0, stdout: "[[2]]\n", stderr: "" });
});

// The crash itself needs a thread to end within a few milliseconds of its start, which no quick test can arrange.
test("a thread imports the library, since ending one in the middle of a require aborts Node", async () => {
  const rolling = new Rolling({ groupBy: "id", columns: "x", window: 1, functions: [required], name: "r" });
  const frame = await workers.fit(rolling, { id: ["a", "b"], x: [1, 2] });
  expect([...frame.numbers("x__r__required")]).toEqual([0, 0]);
});
