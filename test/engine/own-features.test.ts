import {
  checkFeature,
  createFeature,
  defineFeature,
  defineWindowFeature,
  kernels,
  Lags,
  option,
  Pipeline,
} from "nopeek";
import { describe, expect, test } from "vitest";
import { columnsOf, failure, only, randomWalk, reload } from "../support/helpers.js";

const Spread = defineFeature({
  type: "Spread",
  reads: ["high", "low"],
  run: (block) => kernels.subtract(block, block.inputs[0], block.inputs[1], block.outputs[0]),
});

describe("a feature that reads bars", () => {
  test("finds its columns in any letter case, or by option", () => {
    expect(columnsOf(new Spread().fit({ HIGH: [3], Low: [1] }))).toEqual({ spread: [2] });
    expect(only(new Spread({ high: "ask" }).fit({ ask: [5], high: [3], low: [1] }))).toEqual([4]);
  });

  test("says which option to set when it cannot tell", () => {
    expect(failure(() => new Spread().fit({ high: [1] }), "MISSING_COLUMN").message).toMatch(/option "low"/);
    expect(
      failure(() => new Spread().fit({ High: [1], HIGH: [2], low: [1] }), "MISSING_COLUMN").message,
    ).toMatch(/both/);
  });
});

test("a user's class is passed again to create or load it, inside a pipeline too", () => {
  const pipeline = createFeature(
    { type: "Pipeline", options: { steps: [{ type: "Spread" }] } },
    { features: [Spread] },
  );
  pipeline.fit({ high: [3], low: [1] });
  expect(failure(() => reload(pipeline), "UNKNOWN_TYPE").message).toMatch(/"features"/);
  expect(reload(pipeline, { features: [Spread] }).update({ high: 9, low: 4 }).spread).toBe(5);
});

test("state of plain numbers, flags and arrays is saved and rolled back", () => {
  const Tally = defineFeature({
    type: "Tally",
    state: () => ({
      nested: { total: 0, wasUp: false },
      recent: [],
      bins: new Float64Array(2),
      first: undefined,
    }),
    run(block, state) {
      for (let row = 0; row < block.length; row++) {
        const value = block.inputs[0][row] || 0;
        state.first ??= value;
        state.nested = { total: state.nested.total + value, wasUp: value > (state.recent.at(-1) ?? 0) };
        if (state.recent.push(value) > 3) state.recent.shift();
        state.bins[Number(state.nested.wasUp)]++;
        block.outputs[0][row] = state.nested.total + state.recent[0] + state.bins[1] + state.first;
      }
    },
  });
  expect(() => checkFeature(new Tally())).not.toThrow();
});

test("a kernel cannot change the caller's input", () => {
  const Vandal = defineFeature({ type: "Vandal", run: (block) => block.inputs[0].fill(0) });
  const values = Float64Array.of(1, 2);
  expect(only(new Vandal().fit(values))).toEqual([NaN, NaN]);
  expect([...values]).toEqual([1, 2]);
});

test("the short form gets its own copy of the non-missing values, and its options", () => {
  const Nth = defineWindowFeature({
    type: "Nth",
    window: 3,
    options: { n: option.count("Which smallest value.", { default: 1 }) },
    compute: (values, { n }) => values.sort()[n - 1],
  });
  expect(columnsOf(new Nth({ n: 2, minPeriods: 2 }).fit([3, 1, NaN, 2]))).toEqual({
    value__nth_3: [NaN, 3, 3, 2],
  });
  expect(failure(() => new Nth({ n: 4 }).fit([1, 2, 3]), "USER_CODE").message).toMatch(/returned undefined/);
});

describe("checkFeature catches", () => {
  const brokenLaws = (Feature, options, data) => {
    const { message } = failure(() => checkFeature(new Feature(options), data), "LAW_BROKEN");
    return [...message.matchAll(/law (\d)/g)].map(([, number]) => Number(number));
  };
  const eachRow = (compute) => (block, state, context) => {
    for (let row = 0; row < block.length; row++)
      block.outputs[0][row] = compute(block.inputs[0][row] || 0, state, context);
  };

  test("a feature that peeks, alone or in a pipeline", () => {
    const Peek = defineFeature({
      type: "Peek",
      run: (block) => block.outputs[0].set(block.inputs[0].subarray(1, block.length)),
    });
    expect(brokenLaws(Peek)).toContain(1);
    expect(brokenLaws(Pipeline, { steps: [new Peek()] }, randomWalk(50))).toContain(1);
  });

  test("a feature that forgets part of its state", () => {
    const totals = new WeakMap();
    const Forgetful = defineFeature({
      type: "Forgetful",
      state: () => ({ rows: 0 }),
      run: eachRow(
        (value, state) => totals.set(state, (totals.get(state) ?? 0) + value).get(state) / ++state.rows,
      ),
    });
    const laws = brokenLaws(Forgetful);
    expect(laws).toContain(3);
    expect(laws).not.toContain(1);
  });

  test("a feature that mixes groups", () => {
    const Mixer = defineFeature({
      type: "Mixer",
      prepare: () => ({ total: 0 }),
      // Every group is handed the same object.
      state: ({ prepared }) => prepared,
      run: eachRow((value, state) => {
        state.total += value;
        return state.total;
      }),
    });
    expect(brokenLaws(Mixer)).toEqual([5]);
  });

  test("a state that grows with the rows, unless the feature says that it must", () => {
    const hoarder = {
      type: "Hoarder",
      state: () => ({ all: [] }),
      run: eachRow((value, { all }) => all.push(value)),
    };
    expect(brokenLaws(defineFeature(hoarder))).toEqual([3]);
    expect(() => checkFeature(new (defineFeature({ ...hoarder, stateGrows: () => true }))())).not.toThrow();
  });

  test("a feature that smuggles labels past the folds", () => {
    let allLabels = [];
    const Smuggler = defineFeature({
      type: "Smuggler",
      readsTarget: true,
      learn({ target }, { settledOutputs }) {
        if (!settledOutputs) allLabels = [...target];
        return allLabels.reduce((sum, label) => sum + (label || 0), 0);
      },
      run: eachRow((_value, _state, { learned }) => learned),
    });
    expect(brokenLaws(Smuggler, { target: "y" })).toEqual([6]);
  });
});

describe("the guarantees hold for", () => {
  const eachRow = (compute) => (block, state) => {
    for (let row = 0; row < block.length; row++)
      block.outputs[0][row] = compute(() => block.inputs[0][row], state);
  };

  test("a record that gains members", () => {
    const Seen = defineFeature({
      type: "Seen",
      state: () => ({ counts: {} }),
      run: eachRow((x, { counts }) => {
        counts[x()] = (counts[x()] ?? 0) + 1;
        return counts[x()];
      }),
    });
    const seen = new Seen();
    seen.fit([1]);
    expect([seen.preview(7), seen.preview(7), seen.update(7)]).toEqual([1, 1, 1]);
    expect(reload(seen, { features: [Seen] }).update(7)).toBe(2);
  });

  test("an update within an update", () => {
    const inner = new Lags({ lags: [1] });
    inner.update(1000);
    const Plus = defineFeature({
      type: "Plus",
      infallible: true,
      run: eachRow((x) => inner.update(1000) + x()),
    });
    const plus = new Plus();
    expect([1, 2, 3].map((x) => plus.update(x))).toEqual([1001, 1002, 1003]);
  });

  test("a fixed state with a member that starts as undefined", () => {
    const Previous = defineFeature({
      type: "Previous",
      fixedState: true,
      state: () => ({ last: undefined }),
      run: eachRow((x, state) => {
        const { last = NaN } = state;
        state.last = x();
        return last;
      }),
    });
    const data = { g: ["a", "b", "a", "b"], x: [1, 100, 2, 200] };
    expect(only(new Previous({ groupBy: "g" }).fit(data))).toEqual([NaN, NaN, 1, 100]);
  });

  test("a clone of a subclass with a private field", () => {
    class Doubled extends Lags {
      #factor = 2;
      twice(value) {
        return this.#factor * this.update(value);
      }
    }
    const original = new Doubled({ lags: [1] });
    original.update(4);
    const copy = original.clone();
    expect([copy.twice(5), copy.twice(6), original.twice(7)]).toEqual([8, 10, 8]);
  });
});

test("a preview may start a stream, and binds nothing", () => {
  const lag = new Lags({ lags: [1] });
  expect([lag.preview(5), lag.preview({ a: 1 })]).toEqual([NaN, { a__lags__lag_1: NaN }]);
  expect([lag.rowsSeen(), lag.update({ b: 1 })]).toEqual([0, { b__lags__lag_1: NaN }]);
});

test("a number of the state may start as null", () => {
  const Previous = defineFeature({
    type: "Previous",
    state: () => ({ last: null }),
    run({ length, inputs, outputs }, state) {
      for (let row = 0; row < length; row++)
        [outputs[0][row], state.last] = [state.last ?? NaN, inputs[0][row]];
    },
  });
  const feature = new Previous();
  feature.fit([1, 2]);
  expect(feature.clone().update(5)).toBe(2);
});
