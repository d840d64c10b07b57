import { checkFeature, Lags, Pipeline, relevanceTable, SelectRelevant, StandardScaler } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectCaseColumn, readCases, readTable } from "../support/fixtures.js";
import { columnsOf, expectClose, failure, reload, seeded } from "../support/helpers.js";

const series = (length, valueAt) => Array.from({ length }, (_, row) => valueAt(row));
const random = seeded(5);
const signal = series(200, random);
const rows = { signal, noise: series(200, random), same: series(200, () => 4) };
const y = signal.map((value) => value + 0.3 * random());

const code = series(60, (row) => row % 3);
const animal = code.map((value) => ["cat", "dog", "owl"][value]);
const traits = {
  wings: code.map((value, row) => ((row * 7) % 11) + 6 * (value === 2)),
  size: code.map((value, row) => ((row * 7) % 11) + 9 * value),
  purrs: code.map((value, row) => Number(value === 0 && row > 5)),
};

describe("relevanceTable", () => {
  const cases = readCases("extract").filter(({ call }) => call === "relevanceTable");
  test.each(cases)("gives tsfresh's table: $id", (testCase) => {
    const table = relevanceTable(readTable(testCase.data), testCase.options);
    const { feature, ...numbers } = testCase.expected;
    expect(table.names).toEqual(["feature", "pValue", "relevant"]);
    expect(table.column("feature")).toEqual(feature);
    for (const [name, values] of Object.entries(numbers))
      expectCaseColumn(table.column(name), values, testCase);
  });

  test("tests every column of numbers but the target, or those that patterns choose", () => {
    const data = { ...rows, y, note: y.map(String) };
    expect(relevanceTable(data, { target: "y" }).column("feature")).toEqual(["signal", "noise", "same"]);
    expect(relevanceTable(data, { target: "y", columns: "s*" }).column("feature")).toEqual([
      "signal",
      "same",
    ]);
  });

  test("tests each column on the rows that have both it and a label", () => {
    for (const target of [y, y.map(Math.round).map(Boolean)]) {
      const gappy = {
        x: [NaN, Infinity, null, -Infinity, 1, 2, ...signal],
        y: [...target.slice(0, 4), null, NaN, ...target],
      };
      const whole = relevanceTable({ x: signal, y: target }, { target: "y" });
      expect(columnsOf(relevanceTable(gappy, { target: "y" }))).toEqual(columnsOf(whole));
    }
  });

  test("gives NaN to a column that is empty, constant, or present for only one value of the target", () => {
    const data = { empty: series(5, () => NaN), flat: [2, 2, NaN, 2, 2], oneSided: [1, 2, 3, NaN, NaN] };
    for (const target of [
      [0, 0, 0, 1, 1],
      [0, 0, 0, 1, 2],
      ["a", "a", "a", "b", "c"],
    ]) {
      const table = columnsOf(relevanceTable({ ...data, target }, { target: "target" }));
      expect(table).toMatchObject({ pValue: [NaN, NaN, NaN], relevant: [0, 0, 0] });
    }
  });

  test("reads a binary target alike as numbers, booleans and text", () => {
    const high = y.map((value) => value > 0.6);
    const [numbers, ...others] = [high.map(Number), high, high.map(String)].map((label) =>
      relevanceTable({ ...rows, label }, { target: "label" }).column("pValue"),
    );
    for (const other of others) expectClose(other, numbers);
  });

  test("tests each of several classes against the rest, with scipy's p-values", () => {
    const table = columnsOf(relevanceTable({ ...traits, animal }, { target: "animal" }));
    const expected = [
      [0.050312407397299565, 0.003042019182880606, 8.281305453680379e-7],
      [8.055976430378603e-10, 0.993739451599038, 7.296864465198806e-10],
      [2.053988402498132e-13, 0.0001817112976657593, 0.0001817112976657593],
    ];
    for (const [at, label] of ["cat", "dog", "owl"].entries()) {
      expectClose(
        table[`pValue__${label}`],
        expected.map((line) => line[at]),
      );
    }
    expectClose(
      table.pValue,
      expected.map((line) => Math.min(...line)),
    );
    expect(table).toMatchObject({ relevant: [1, 1, 1], relevant__owl: [1, 1, 1] });
    expect(table.relevant__dog[1]).toBe(0);
  });

  test("takes numbers for classes only when told to", () => {
    const data = { ...traits, kind: code.map((value) => 10 * value) };
    const asText = relevanceTable({ ...traits, animal }, { target: "animal" });
    const asClasses = relevanceTable(data, { target: "kind", targetKind: "classes" });
    expect(asClasses.column("pValue__20")).toEqual(asText.column("pValue__owl"));
    expect(relevanceTable(data, { target: "kind" }).names).toEqual(["feature", "pValue", "relevant"]);
  });

  test.each([
    [{ y: [1, 1, NaN] }, {}, "CANNOT_LEARN", /all known labels are the same/],
    [{ y: [NaN, NaN, NaN] }, {}, "CANNOT_LEARN", /no row has a known label/],
    [{ y: ["a", "b", "c"] }, { targetKind: "real" }, "INVALID_OPTION", /does not hold numbers/],
    [{ y: [1, 2, "x"] }, {}, "NOT_A_NUMBER", /column "y", row 2/],
    [{}, { minClasses: 2 }, "INVALID_OPTION", /needs a target of classes/],
    [{ y: ["a", "b", "c"] }, { minClasses: 4 }, "INVALID_OPTION", /has 3 classes/],
    [{}, { columns: ["y"] }, "INVALID_OPTION", /is the target/],
    [{}, { target: "z" }, "MISSING_COLUMN", /column "z"/],
    [{ x: ["a", "b", "c"] }, {}, "MISSING_COLUMN", /no column of numbers/],
    [{}, { fdr: 0.1 }, "INVALID_OPTION", /Did you mean "fdrLevel"/],
    [{}, { fdrLevel: 5 }, "INVALID_OPTION", /at most 1/],
  ])("refuses %j with %j", (data, options, cause, message) => {
    const call = () => relevanceTable({ x: [1, 2, 3], y: [4, 5, 6], ...data }, { target: "y", ...options });
    expect(failure(call, cause).message).toMatch(message);
  });

  test("refuses a quantity that is given as classes", () => {
    const call = () => relevanceTable({ ...rows, y }, { target: "y", targetKind: "classes" });
    expect(failure(call, "CANNOT_LEARN").message).toMatch(/200 classes in 200 rows/);
  });
});

describe("SelectRelevant", () => {
  test("chooses from the training rows alone, and later needs neither the target nor what it dropped", () => {
    const select = new SelectRelevant({ target: "y" });
    expect(select.fit({ ...rows, y }).names).toEqual(["signal", "y"]);
    expect(select.transform({ ...rows, y: rows.noise }).names).toEqual(["signal", "y"]);
    expect(columnsOf(reload(select).transform({ signal: [7] }))).toEqual({ signal: [7] });
    expect(select.update({ signal: 1, noise: 2 })).toEqual({ signal: 1 });
  });

  test("passes on the columns that it is not asked about, even if it keeps none", () => {
    const select = new SelectRelevant({ target: "y", columns: ["noise"] });
    expect(select.fit({ ...rows, y }).names).toEqual(["signal", "same", "y"]);
    expect(reload(select).update({ signal: 1, noise: 2 })).toEqual({ signal: 1 });
  });

  test("asks a column to tell minClasses classes from the rest", () => {
    const keeps = (minClasses) =>
      new SelectRelevant({ target: "animal", minClasses }).fit({ ...traits, animal }).names;
    expect(keeps(2)).toContain("size");
    expect(keeps(3)).not.toContain("size");
  });

  test("leaves out the labels that are not yet known when the training rows end", () => {
    const late = signal.map((value, row) => (row < 20 ? rows.noise[row] : value));
    const keeps = (labelDelay) => new SelectRelevant({ target: "y", labelDelay }).fit({ late, y }).names;
    expect([keeps(1), keeps(180)]).toEqual([["late", "y"], ["y"]]);
  });

  describe("in a pipeline", () => {
    const next = signal.map((_, row) => (signal[row - 2] > 0.5 ? "up" : "down"));
    const data = { signal, next };
    const create = () =>
      new Pipeline({
        target: "next",
        steps: [new Lags({ lags: [1, 2, 3] }), new SelectRelevant(), new StandardScaler({ name: "z" })],
      });

    test("tests columns that start with a warm-up, and later steps see only those it keeps", () => {
      const pipeline = create();
      const { names } = pipeline.fit(data);
      expect(names).toEqual(["next", "signal__lags__lag_2", "signal__lags__lag_2__z"]);
      expect(Object.keys(reload(pipeline).update({ signal: 0.1 }))).toEqual(names.slice(1));
      expect(pipeline.outputNames).toEqual(names.slice(1));
    });

    test("obeys the laws", () => {
      const labelled = { ...rows, next: y.map((value) => (value > 0.6 ? "up" : "down")) };
      expect(() => checkFeature(create(), labelled)).not.toThrow();
    });
  });
});
