import { Consolidator, Frame, Lags, Pipeline, Rolling } from "nopeek";
import { describe, expect, test } from "vitest";

const create = (options) =>
  new Pipeline({
    groupBy: "id",
    steps: [
      new Rolling({ columns: "x", window: 2, functions: ["sum"], name: "r" }),
      new Lags({ columns: "x", lags: [1], name: "l" }),
    ],
    ...options,
  });
const batch = (id, x) => ({ id, x: Float64Array.from(x) });

describe("transform into an earlier frame", () => {
  test("returns that frame, with the same arrays and the new values", () => {
    const pipeline = create();
    const into = pipeline.fit(batch(["a", "a"], [1, 2]));
    const [x, sums] = [into.column("x"), into.column("x__r__sum")];
    const next = batch(["b", "a"], [10, 3]);
    expect(pipeline.transform(next, { into })).toBe(into);
    next.x.fill(0);
    expect(into.toRows()).toEqual([
      { id: "b", x: 10, x__r__sum: NaN, x__l__lag_1: NaN },
      { id: "a", x: 3, x__r__sum: 5, x__l__lag_1: 2 },
    ]);
    expect(into.column("x")).toBe(x);
    expect(into.column("x__r__sum")).toBe(sums);
  });

  test("works where steps make new rows", () => {
    const bars = new Pipeline({ time: "t", steps: [new Consolidator({ every: { ticks: 2 } })] });
    const into = bars.fit({ t: [1, 2], close: [5, 6] });
    expect([...bars.transform({ t: [3, 4], close: [9, 7] }, { into }).column("high")]).toEqual([9]);
  });

  test("refuses another shape, the input's own arrays and what is no frame, and does not advance", () => {
    const pipeline = create();
    const into = pipeline.fit(batch(["a", "a"], [1, 2]));
    const before = JSON.stringify(pipeline);
    const next = batch(["a", "a"], [3, 4]);
    expect(() => pipeline.transform(batch(["a"], [3]), { into })).toThrow(/has 2 rows .* result has 1 row/);
    expect(() => pipeline.transform(next, { into: Frame.from([1, 2]) })).toThrow(/rows of value/);
    expect(() => pipeline.transform(into.select("id", "x"), { into })).toThrow(/input's column "x"/);
    expect(() => pipeline.transform(next, { into: {} })).toThrow(/must be a frame/);
    expect(JSON.stringify(pipeline)).toBe(before);
  });
});

describe("update into an array", () => {
  test.each([
    ["the row plan", {}, false],
    ["a listener", {}, true],
    ["a batch of one", { time: "t", revisable: 2 }, false],
  ])("gives the outputs in the order of their names, with %s", (_, options, listens) => {
    const pipeline = create({ select: ["x__l__lag_1", "id", "x__r__sum"], ...options });
    if (listens) pipeline.onUpdate(() => {});
    const into = new Float32Array(2);
    expect(pipeline.update({ t: 1, id: "a", x: 1 }, { into })).toBe(into);
    expect([...into]).toEqual([NaN, NaN]);
    pipeline.update({ t: 2, id: "a", x: 4 }, { into });
    expect(pipeline.outputNames).toEqual(["x__l__lag_1", "x__r__sum"]);
    expect([...into]).toEqual([1, 5]);
  });

  test("gives null while a bar is open", () => {
    const bars = new Consolidator({ time: "t", every: { ticks: 2 } });
    bars.fit({ t: [1, 2], close: [5, 6] });
    const into = new Float64Array(bars.outputNames.length);
    expect(bars.update({ t: 3, close: 9 }, { into })).toBeNull();
    expect(bars.update({ t: 4, close: 7 }, { into })[bars.outputNames.indexOf("high")]).toBe(9);
  });

  test("refuses an array of another length or kind before it advances", () => {
    const pipeline = create();
    pipeline.fit(batch(["a"], [1]));
    expect(() => pipeline.update({ id: "a", x: 2 }, { into: new Float64Array(3) })).toThrow(/room for 3/);
    expect(() => pipeline.update({ id: "a", x: 2 }, { into: [0, 0] })).toThrow(/Float64Array/);
    expect(pipeline.rowsSeen()).toBe(1);
  });

  test("skips the further arguments of map", () => {
    const lags = new Lags({ lags: [1], name: "l" });
    expect([{ x: 1 }, { x: 2 }].map(lags.update.bind(lags))[1]).toEqual({ x__l__lag_1: 1 });
  });
});
