import { describe, expect, test } from "vitest";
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

  test("is a share of each group where there are no times", async () => {
    const rows = range(12, (row) => ({ g: row < 4 ? "A" : "B", x: row }));
    const report = await reportOf({ groupBy: "g", steps: [LAG] }, rows, "--fit-share 0.5");
    expect(report.groups.map(({ fitEnd }) => fitEnd)).toEqual([2, 4]);
  });

  test("is the end of the first of two files, and the second carries on from it", async () => {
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

  test("test relevance on the fit rows, even where select leaves out the target, time and groups", async () => {
    const rows = range(100, (t) => ({ t, g: "A", x: t, other: t % 2, y: t < 70 ? t : -t }));
    const pipeline = { time: "t", groupBy: "g", target: "y", steps: [LAG], select: ["x__*", "other"] };
    const report = await reportOf(pipeline, rows);
    expect(report.columns.map(({ name, relevance }) => [name, relevance.isRelevant])).toEqual([
      [LAGGED, true],
      ["other", false],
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
    // The fit rows fill 28 of the 40 bins alike.
    for (const share of report.column("count").histogram.fit.slice(1, 27))
      expect(Math.abs(share - 1 / 28)).toBeLessThan(0.008);
  });
});

test("of many groups the first twelve are drawn, or those that are asked for", async () => {
  const given = [{ groupBy: "g", steps: [LAG] }, range(200, (x) => ({ x, g: `G${x % 20}` }))];
  expect(await reportOf(...given)).toMatchObject({
    groupCount: 20,
    groups: range(12, (at) => ({ label: `G${at}` })),
  });
  expect((await reportOf(...given, "--groups G19")).groups).toMatchObject([{ label: "G19" }]);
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
