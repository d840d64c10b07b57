import { describe, expect, test } from "vitest";
import { Lags, Pipeline, walkForward } from "../../index.js";
import { Excerpt } from "../../node/report/excerpt.js";
import { Batch } from "../../node/table/batch.js";
import { expectClose } from "../support/helpers.js";
import { workspace } from "./workspace.js";

const LAG = { type: "Lags", options: { columns: ["x"], lags: [2] } };
const LAGGED = "x__lags__lag_2";
const range = (length, make) => Array.from({ length }, (_, row) => make(row));
const SIX_ROWS = [1, 2, 6, 2, 7, 8].map((x, row) => ({ t: `2024-01-0${row + 1}`, x }));

function run(pipeline, rows, flags = "", files = {}) {
  return workspace({ "p.json": pipeline, "d.json": rows, ...files }).call(
    `report p.json d.json ${flags}`.trim(),
  );
}

async function reportOf(...given) {
  const { status, stderr, output } = await run(...given);
  expect(status, stderr).toBe(0);
  const report = JSON.parse(output.match(/id="report">(.*?)<\/script>/s)[1]);
  return { ...report, html: output, column: (wanted) => report.columns.find(({ name }) => name === wanted) };
}

const bytesOf = (base64) => Uint8Array.from(Buffer.from(base64, "base64")).buffer;
const valuesOf = ({ extremes, origin, scale }) =>
  Array.from(new Float32Array(bytesOf(extremes)), (share) => origin + share * scale);

describe("the end of the fit", () => {
  test("is the time of --fit-before, and nothing is learned from later rows", async () => {
    const pipeline = { time: "t", steps: [{ type: "MinMaxScaler", options: { name: "s" } }] };
    const report = await reportOf(pipeline, SIX_ROWS.toReversed(), "--fit-before 2024-01-04");
    expect(report.rows).toEqual({ fit: 3, later: 3 });
    expect(report.groups[0].fitEnd).toBe(Date.UTC(2024, 0, 3));
    // The fit saw 1 to 6, so 8 becomes 7 / 5.
    expect(report.column("x__s").statistics).toMatchObject({
      fit: { max: 1 },
      later: { max: expect.closeTo(1.4, 12) },
    });
  });

  test("is one time for all groups, also where the file lists one group after another", async () => {
    const rows = range(20, (row) => ({ g: row < 10 ? "A" : "B", t: row % 10, x: row }));
    const report = await reportOf({ time: "t", groupBy: "g", steps: [LAG] }, rows);
    expect(report.rows).toEqual({ fit: 14, later: 6 });
    expect(report.groups).toMatchObject([
      { label: "A", fitEnd: 6 },
      { label: "B", fitEnd: 6 },
    ]);
  });

  test("is the last training row of any group, whichever is shown", async () => {
    const rows = [...range(10, (t) => ({ g: "A", t: 10 * t, x: t })), { g: "B", t: 47, x: 1 }];
    const report = await reportOf({ time: "t", groupBy: "g", steps: [LAG] }, rows, "--fit-before 48");
    expect(report).toMatchObject({ fitEnd: 47, groups: [{ label: "A", fitEnd: 47, laterStart: 50 }, {}] });
  });

  test("is a fraction of each group where there are no times", async () => {
    const rows = range(12, (row) => ({ g: row < 4 ? "A" : "B", x: row }));
    const report = await reportOf({ groupBy: "g", steps: [LAG] }, rows, "--fit-share 0.5");
    expect(report.groups.map(({ fitEnd }) => fitEnd)).toEqual([4, 2]);
  });

  test("is the end of the first of two files, and the second continues from it", async () => {
    const report = await reportOf({ time: "t", steps: [LAG] }, SIX_ROWS.slice(0, 4), "e.json", {
      "e.json": SIX_ROWS.slice(4),
    });
    expect(report.column(LAGGED).statistics.later).toMatchObject({ present: 2, min: 2, max: 6 });
  });

  test("may be the last row, which leaves no drift", async () => {
    const report = await reportOf(LAG, SIX_ROWS, "--fit-share 1");
    expect(report.column(LAGGED)).toMatchObject({ drift: null, statistics: { later: { mean: null } } });
  });
});

describe("the figures", () => {
  test.each([
    [0, 1],
    [1e9, 1],
    [0, 1e-9],
  ])("hold at an offset of %d and a unit of %d", async (offset, unit) => {
    const rows = SIX_ROWS.map(({ x }) => ({ x: offset + unit * x }));
    const { statistics, drift, traces } = (await reportOf(LAG, rows, "--fit-share 0.5")).column("x");
    expectClose([statistics.fit.mean, statistics.fit.std], [offset + 3 * unit, Math.sqrt(7) * unit]);
    // Up to 6 lie all of [1, 2, 6], and a third of [2, 7, 8].
    expect(drift).toBeCloseTo(2 / 3, 12);
    expectClose(
      valuesOf(traces[0]).slice(0, 6),
      rows.map(({ x }) => x),
      { relative: 0, absolute: 1e-6 * unit },
    );
  });

  test("tell each group's warm-up from values that are missing later", async () => {
    const rows = range(12, (row) => ({ g: "AB"[row % 2], x: row === 4 ? null : row }));
    const { statistics, traces } = (
      await reportOf({ groupBy: "g", steps: [LAG] }, rows, "--fit-share 1")
    ).column(LAGGED);
    expect(statistics.fit).toMatchObject({ warmingUp: 4, missing: 1, present: 7 });
    expect([...new Uint8Array(bytesOf(traces[0].gaps))]).toEqual([0, 0, 0, 0, 1, 0]);
    expect(traces[1]).toMatchObject({ gaps: "", warmUpEnd: 3 });
  });

  test("include correlations, of which a constant has none", async () => {
    const rows = [1, 3, 2, 4].map((y, x) => ({ x, y, flat: 5 }));
    const { correlations } = await reportOf(
      { steps: [LAG], select: ["x", "y", "flat"] },
      rows,
      "--fit-share 1",
    );
    expect([...new Int8Array(bytesOf(correlations.hundredths))].slice(0, 3)).toEqual([100, 80, -128]);
  });

  test("test relevance on the training rows, even where select leaves out the target, time and groups", async () => {
    const rows = range(100, (t) => ({ t, g: "A", x: t, other: t % 2, y: t < 70 ? t : -t }));
    const pipeline = { time: "t", groupBy: "g", target: "y", steps: [LAG], select: ["x__*", "other"] };
    const report = await reportOf(pipeline, rows);
    expect(report.columns.map(({ name, relevance }) => [name, relevance?.isRelevant])).toEqual([
      [LAGGED, true],
      ["other", false],
      ["y", undefined],
    ]);
    expect(report.column(LAGGED).relevance.correlation).toEqual({ fit: 1, later: -1 });
  });

  test("say why a target cannot be tested", async () => {
    const report = await reportOf(
      { target: "y", steps: [LAG] },
      range(10, (x) => ({ x, y: "same" })),
    );
    expect(report.relevanceNote).toMatch(/all known labels are the same/);
  });

  test("are of the bars, where a step merges rows", async () => {
    const rows = range(240, (hour) => ({ time: new Date(Date.UTC(2024, 0, 1, hour)), close: hour }));
    const report = await reportOf(
      { time: "time", steps: [{ type: "Consolidator", options: { every: "1d" } }] },
      rows,
    );
    // The tenth day is unfinished.
    expect(report.rows.fit + report.rows.later).toBe(9);
  });

  test("keep a lone spike, and sample all of a long file evenly", async () => {
    const cells = range(150_000, (row) => `${row === 77_777 ? 1e6 : 0},${row}`);
    const report = await reportOf(LAG, `x,count\n${cells.join("\n")}\n`, "--input-format csv");
    const [{ times, rowsPerPoint }] = report.groups;
    expect(times.length).toBeLessThanOrEqual(4096);
    const highs = valuesOf(report.column("x").traces[0]).slice(times.length);
    expect(highs.indexOf(1e6)).toBe(Math.floor(77_777 / rowsPerPoint));
    // The training rows fill 28 of the 40 bins alike.
    for (const share of report.column("count").histogram.fit.slice(1, 27))
      expect(Math.abs(share - 1 / 28)).toBeLessThan(0.008);
  });
});

describe("the verdict", () => {
  const WAVE = range(120, (t) => ({ t, y: Math.sin(t), noise: (t * 7) % 11 }));
  const LAGS = { columns: ["y"], lags: [1, 2] };
  const SOUND = { time: "t", target: "y", steps: [{ type: "Lags", options: LAGS }] };
  const MEAN = { type: "Rolling", options: { columns: ["y"], window: 2, functions: ["mean"], name: "r" } };

  test("has the score of walkForward, and ranks the columns that make it", async () => {
    const { warnings, audit, score } = await reportOf(SOUND, WAVE);
    const expected = walkForward(new Pipeline({ ...SOUND, steps: [new Lags(LAGS)] }), WAVE);
    expect({ warnings, audit }).toMatchObject({ warnings: [], audit: { leaks: [], rows: 120 } });
    expect(score).toMatchObject({
      skill: expected.skill,
      pipeline: { loss: expected.rmse },
      inputs: { loss: expected.steps[0].rmse },
      baseline: { loss: expected.baseline.rmse },
    });
    // sin t is 2 cos 1 times sin(t - 1), minus sin(t - 2).
    const ranked = score.importance.map(({ column }) => column);
    expect(ranked.slice(0, 2).sort()).toEqual(["y__lags__lag_1", "y__lags__lag_2"]);
  });

  test("warns of a label column and finds its leak, unless the pipeline drops it", async () => {
    expect(await reportOf({ ...SOUND, steps: [MEAN] }, WAVE)).toMatchObject({
      warnings: [{ code: "LABEL_LEAK" }],
      audit: { leaks: [{ column: "y__r__mean", kind: "label" }] },
      score: { withheld: 1 },
    });
    const dropped = await reportOf({ ...SOUND, steps: [MEAN], drop: "y__r__mean" }, WAVE);
    expect(dropped).toMatchObject({ warnings: [], audit: { leaks: [] } });
  });

  test("finds a copy of the target among the inputs", async () => {
    const rows = WAVE.map((row) => ({ ...row, twice: 2 * row.y }));
    expect((await reportOf(SOUND, rows)).audit.leaks).toMatchObject([{ column: "twice", kind: "copy" }]);
  });

  test("covers both files, of which the second may lack the target", async () => {
    const pipeline = { ...SOUND, steps: [{ type: "Lags", options: { columns: ["noise"] } }] };
    const later = WAVE.slice(90).map(({ y, ...row }) => row);
    const report = await reportOf(pipeline, WAVE.slice(0, 90), "e.json", { "e.json": later });
    expect(report).toMatchObject({ inputRows: 120, audit: { rows: 120 }, score: { testRows: 75 } });
  });

  test("cross-validates rows without an order, and draws classes by number", async () => {
    const rows = range(40, (x) => ({ x: x < 20 ? x : x + 20, size: x < 20 ? "small" : "large" }));
    const report = await reportOf({ target: "size", steps: [{ type: "StandardScaler" }] }, rows);
    expect(report.score).toMatchObject({ method: "cross-validation", pipeline: { auc: 1 } });
    expect(report.classes).toEqual(["small", "large"]);
    expect(valuesOf(report.column("size").traces[0]).slice(18, 22)).toEqual([0, 0, 1, 1]);
  });

  test("says why a check is missing", async () => {
    expect((await reportOf(LAG, SIX_ROWS)).score).toMatch(/Name a "target"/);
    expect((await reportOf(SOUND, WAVE.slice(0, 4))).score).toMatch(/could not be scored/);
    expect((await reportOf({ target: LAGGED, steps: [LAG] }, SIX_ROWS)).score).toMatch(/a step computes/);
    expect((await reportOf(SOUND, WAVE, "--no-checks")).audit).toMatch(/Skipped/);
  });

  test("rests on the latest rows of some groups, where there are too many", () => {
    const g = range(2000, (row) => `G${Math.floor(row / 100)}`);
    const t = Float64Array.from(g, (_, row) => row % 100);
    const batch = new Batch(new Map(Object.entries({ g, t })), t);
    const excerpt = Excerpt.of(batch, 150, { time: "t", groupBy: ["g"] });
    expect(new Set(excerpt.column("g")).size).toBe(5);
    expect([...excerpt.column("t")]).toEqual(range(150, (row) => 70 + (row % 30)));
  });
});

test("gaps are counted in the target and in text too", async () => {
  const rows = range(10, (x) => ({ x, y: x === 1 ? null : x, note: x > 7 ? null : "a" }));
  const report = await reportOf({ target: "y", steps: [LAG] }, rows);
  expect(report.column("y").statistics.fit.missing).toBe(1);
  expect(report.textGaps).toEqual([{ name: "note", missing: { fit: 0, later: 2 } }]);
});

test("of many groups the twelve largest are drawn, or those that are asked for", async () => {
  const rows = range(20, (group) => range(group + 1, (x) => ({ x, g: `G${group}` }))).flat();
  const given = [{ groupBy: "g", steps: [LAG] }, rows];
  expect(await reportOf(...given)).toMatchObject({
    groupCount: 20,
    groups: range(12, (at) => ({ label: `G${19 - at}` })),
  });
  expect((await reportOf(...given, "--groups G2")).groups).toMatchObject([{ label: "G2" }]);
});

test("a held column is traced to the step that wrote it", async () => {
  const bars = { keepRows: true, steps: [{ type: "Consolidator", options: { every: "2d" } }] };
  const rows = SIX_ROWS.map(({ t, x }) => ({ t, x, close: x }));
  const report = await reportOf({ time: "t", steps: [{ type: "Pipeline", options: bars }, LAG] }, rows);
  expect(["close__held", LAGGED, "x"].map((name) => report.column(name).step)).toEqual(["1.1", "2", null]);
});

test("the page is the same on any number of threads", async () => {
  const rows = range(200, (x) => ({ x: x % 7, g: `G${x % 4}` }));
  const [alone, shared] = [1, 2].map((count) => `--threads ${count}`);
  const pipeline = { groupBy: "g", steps: [LAG] };
  expect((await reportOf(pipeline, rows, shared)).html).toBe((await reportOf(pipeline, rows, alone)).html);
});

test("users' text survives in the data, and none of it is markup", async () => {
  const name = "</script><!-- script --><b>$&";
  const report = await reportOf(
    { type: "Lags" },
    range(9, (x) => ({ [name]: x })),
  );
  expect(report.column(name)).toBeDefined();
  expect(report.html).not.toContain("<b>");
});

test("the page carries the plotting library's licence", async () => {
  expect((await reportOf(LAG, SIX_ROWS)).html).toMatch(
    /uPlot.*Copyright.*Leon Sorokin.*Permission is hereby granted/s,
  );
});

test.each([
  [{ time: "t" }, "--fit-before 2020-01-01", /no row lies before/],
  [{ time: "t" }, "--fit-before soon", /Use ISO text/],
  [{ time: "when" }, "", /no such column. It has: t, x/],
  [{}, "--fit-before 2024-01-03", /needs a pipeline with a "time"/],
  [{}, "--fit-share 70", /above 0 and at most 1/],
  [{}, "d.json --fit-share 0.5", /with two files/],
  [{}, "--groups A", /has no "groupBy"/],
  [{ groupBy: "t" }, "--groups A", /no group "A"/],
  [{ select: "t" }, "", /no column of numbers/],
  [{}, "-o d.json", /would write over/],
])("with %j and %j it says what is wrong, and writes nothing", async (options, flags, message) => {
  const { status, stderr, output } = await run({ ...options, steps: [LAG] }, SIX_ROWS, flags);
  expect({ status, stderr, output }).toEqual({
    status: 1,
    stderr: expect.stringMatching(message),
    output: undefined,
  });
});
