import fc from "fast-check";
import {
  checkFeature,
  defineFeature,
  kernels,
  loadFeature,
  NopeekError,
  Rolling,
  RollingExtractor,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { expectSame, failure, seeded } from "../support/helpers.js";

/** A state with every kind of part that groups can share. `sum` is asked for only once a value is above 50. */
function mixedFeature(fixedState, window) {
  return defineFeature({
    type: "Mixed",
    fixedState,
    outputs: () => ["mean", "median", "lateSum", "smooth", "lag", "slope", "plain"],
    state: () => ({
      window: new kernels.RollingWindow(window, 1),
      pairs: new kernels.PairedWindow(window, 2),
      history: new kernels.History(2),
      averages: [new kernels.ExponentialAverage({ alpha: 0.25 })],
      nested: { rows: 0, isOdd: false, line: new Float64Array(2) },
    }),
    run(block, { window, pairs, history, averages, nested }) {
      const input = block.inputs[0];
      const [mean, median, lateSum, smooth, lag, slope, plain] = block.outputs;
      window.push(block, input).mean(mean);
      window.median(median);
      averages[0].run(block, input, smooth);
      history.push(block, input).lag(block, 2, lag);
      pairs.push(block, input, smooth).slope(slope);
      for (let row = 0; row < block.length; row++) {
        if (input[row] > 50) lateSum[row] = window.sum()[row];
        nested.isOdd = !nested.isOdd;
        nested.line[Number(nested.isOdd)] += ++nested.rows;
        plain[row] = nested.line[0] - nested.line[1];
      }
    },
  });
}

const row = fc.record({
  key: fc.constantFrom("a", "b", "c", "d"),
  value: fc.option(fc.integer({ min: -60, max: 60 }), { freq: 8 }),
});
const rows = fc.array(row, { maxLength: 40, size: "max" });
const call = fc.oneof(
  fc.tuple(fc.constantFrom("update", "preview"), row),
  fc.tuple(fc.constantFrom("transform", "preview"), rows),
  fc.tuple(fc.constantFrom("reset", "latest"), fc.constantFrom("a", "b")),
  fc.tuple(fc.constant("reload")),
);

function play(Mixed, calls) {
  let feature = new Mixed({ groupBy: "key", columns: ["value"] });
  feature.fit([{ key: "a", value: 1 }]);
  const answers = calls.map(([name, argument]) => {
    if (name !== "reload") return feature[name](argument);
    feature = loadFeature(feature.toJSON(), { features: [Mixed] });
    return undefined;
  });
  return [...answers.map((answer) => answer?.toRows?.() ?? answer), feature.toJSON()];
}

describe("groups that share one fixed state", () => {
  test.each([1, 5, 300])("get what they get with a state each, at window %i", (window) => {
    const agrees = fc.property(fc.array(call, { maxLength: 40, size: "max" }), (calls) => {
      expectSame(play(mixedFeature(true, window), calls), play(mixedFeature(false, window), calls));
    });
    fc.assert(agrees, { seed: 1, numRuns: 20 });
  });

  test("stay apart when there are thousands, and a new one inherits nothing from one that was reset", () => {
    const keys = Array.from({ length: 2500 }, (_, number) => number);
    const sums = new Rolling({
      groupBy: "key",
      columns: ["value"],
      window: 3,
      minPeriods: 1,
      functions: ["sum"],
    });
    const next = (key, value) => sums.update({ key, value }).value__rolling_3__sum;
    sums.fit({ key: keys, value: keys });
    sums.reset(1500);

    expect(next("new", 1)).toBe(1);
    expect(keys.map((key) => next(key, 0.5))).toEqual(keys.map((key) => (key === 1500 ? 0.5 : key + 0.5)));
  });

  test("checkFeature catches a feature that replaces a kernel after promising not to", () => {
    const restarting = (fixedState) =>
      defineFeature({
        type: "Restarting",
        fixedState,
        state: () => ({ rows: 0, total: new kernels.RunningSum() }),
        run(block, state) {
          for (let row = 0; row < block.length; row++) {
            if (state.rows++ % 5 === 0) state.total = new kernels.RunningSum();
            const oneRow = { ...block, length: 1 };
            state.total.run(oneRow, block.inputs[0].subarray(row), block.outputs[0].subarray(row));
          }
        },
      });

    expect(() => checkFeature(new (restarting(false))({ groupBy: "key" }))).not.toThrow();
    expect(() => checkFeature(new (restarting(true))({ groupBy: "key" }))).toThrow(/law/i);
  });
});

describe("a large batch of groups that take turns", () => {
  // The rows span three stretches, and one group starts only in the last.
  const key = Array.from({ length: 90_000 }, (_, row) =>
    row > 85_000 && row % 2 === 0 ? "late" : `k${(row * 7) % 31}`,
  );
  const value = Float64Array.from(key, (_, row) => row);

  test("gives each row its own group's last value", () => {
    const last = new Map();
    const expected = value.map((cell, row) => {
      const before = last.get(key[row]) ?? NaN;
      last.set(key[row], cell);
      return cell + before;
    });
    const sums = new Rolling({ groupBy: "key", window: 2, functions: ["sum"] }).fit({ key, value });
    expect(sums.column(sums.names[0]).findIndex((sum, row) => !Object.is(sum, expected[row]))).toBe(-1);
  });

  test("names the input's row in an error", () => {
    const refuse = (values) => {
      if (values[0] === 80_001) throw new Error("refused");
      return 0;
    };
    const feature = new RollingExtractor({
      groupBy: "key",
      window: 1,
      calculators: { refuse: null },
      custom: { refuse },
    });
    expect(failure(() => feature.fit({ key, value }), "USER_CODE").row).toBe(80_001);
  });
});

describe("thousands of short groups in one batch", () => {
  const random = seeded(3);
  const t = Array.from({ length: 17_000 }, (_, row) => row);
  const events = {
    t,
    id: t.map(() => (random() < 0.1 ? "busy" : Math.floor(4000 * random()))),
    x: t.map(() => (random() < 0.1 ? NaN : Math.floor(100 * random()))),
  };
  const options = { time: "t", groupBy: "id", columns: "x", name: "r" };

  test("give each row the sum of its own group's window", () => {
    const earlier = new Map();
    const sums = t.map((row) => {
      const own = [...(earlier.get(events.id[row]) ?? []).filter((other) => row - other < 3000), row];
      earlier.set(events.id[row], own);
      const values = own.map((other) => events.x[other]).filter((value) => !Number.isNaN(value));
      return values.length > 0 ? values.reduce((a, b) => a + b) : NaN;
    });
    const rolling = new Rolling({ ...options, window: "3s", functions: ["sum"] });
    expectSame(rolling.fit(events).numbers("x__r__sum"), Float64Array.from(sums));
  });

  test("leave every window's outputs and latest values as single rows do", () => {
    const create = () => new Rolling({ ...options, window: ["3s", 2], functions: ["sum", "max"] });
    const [batch, live] = [create(), create()];
    const frame = batch.fit(events);
    const rows = t.map((row) => live.update({ t: row, id: events.id[row], x: events.x[row] }));
    for (const name of Object.keys(rows[0]))
      expectSame(
        frame.numbers(name),
        Float64Array.from(rows, (row) => row[name]),
      );
    expect(batch.groups()).toEqual(live.groups());
    expect(batch.groups().map((id) => batch.latest(id))).toEqual(live.groups().map((id) => live.latest(id)));
  });

  test("name the group where a function throws", () => {
    const refuse = (values) => {
      if (values.includes(-1)) throw new Error("refused");
      return 0;
    };
    const data = { ...events, x: events.x.with(events.id.lastIndexOf("busy"), -1) };
    const error = failure(
      () => new Rolling({ ...options, window: "3s", functions: [refuse] }).fit(data),
      "USER_CODE",
    );
    expect(error.message).toContain("refused (in the group busy)");
    expect(error.cause.message).toBe("refused");
  });

  test("name the input's row in an error", () => {
    const Picky = defineFeature({
      type: "Picky",
      state: () => ({ rows: 0 }),
      run(block) {
        const row = block.inputs[0].subarray(0, block.length).indexOf(-1);
        if (row >= 0) throw new NopeekError("INVALID_DATA", "it is negative.", { row });
      },
    });
    const data = { ...events, x: events.x.with(16_500, -1) };
    expect(failure(() => new Picky(options).fit(data), "INVALID_DATA").row).toBe(16_500);
  });
});
