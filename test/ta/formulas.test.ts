import { ta } from "nopeek";
import { describe, expect, test } from "vitest";
import { expectClose } from "../support/helpers.js";
import { outputsOf, randomBars } from "./bars.js";
import { BARS, FORMULAS } from "./formulas.js";

describe("follows its reference formula from its first row on", () => {
  test.each(Object.entries(FORMULAS))("%s", (type, [options, expected]) => {
    const actual = outputsOf(type, options, BARS);
    const first = actual.main.findIndex(Number.isFinite);
    expect(first).toBeLessThan(Math.max(new ta[type](options).warmUpPeriod, 13));
    expect(first).toBeGreaterThanOrEqual(0);
    for (const [name, values] of Object.entries(expected)) {
      expectClose(actual[name].slice(first), values.slice(first), { relative: 1e-9, absolute: 1e-9 });
    }
  });
});

describe("the gain of a Swiss army knife filter", () => {
  /** The amplitude that comes out for a wave of amplitude 1. */
  function gain(tool, rule, bars) {
    const answer = (wave) => {
      const close = Array.from({ length: 1500 }, (_, row) => wave((2 * Math.PI * row) / bars));
      return outputsOf("SwissArmyKnife", { period: 20, tool, rule }, { close }).main.at(-1);
    };
    return Math.hypot(answer(Math.cos), answer(Math.sin));
  }

  test.each([
    ["bandPass", 20, 0.03],
    ["highPass", 2, 0.74],
    ["twoPoleHighPass", 2, 0.73],
  ])("%s at %i bars is 1 by the published rule, and %d by default", (tool, bars, lean) => {
    expect(gain(tool, "published", bars)).toBeCloseTo(1, 9);
    expect(gain(tool, undefined, bars)).toBeCloseTo(lean, 2);
    expect(gain(tool, "published", Infinity)).toBeCloseTo(0, 9);
  });

  test("is half the power at the high-pass's period, and near the edges of the band", () => {
    expect(gain("highPass", "published", 20) ** 2).toBeCloseTo(0.5, 9);
    for (const frequency of [0.905, 1.105]) {
      expect(gain("bandPass", "published", 20 / frequency) ** 2).toBeCloseTo(0.5, 1);
    }
  });
});

describe("DeMark's published rule", () => {
  const run = (bars, rule = "published") => outputsOf("TomDemarkSequential", { rule }, bars);
  const mirrored = ({ high, low, close }) => {
    const turn = (prices) => prices.map((price) => -price);
    return { high: turn(low), low: turn(high), close: turn(close) };
  };

  /** The rows that complete a buy setup. */
  function buySetups({ close }) {
    const isLower = (row) => close[row] < close[row - 4];
    const isNinth = (row) =>
      close[row - 9] > close[row - 13] && [0, 1, 2, 3, 4, 5, 6, 7, 8].every((back) => isLower(row - back));
    return [...close.keys()].filter(isNinth);
  }

  /** The step of a buy countdown on each row that is one. */
  function buyCountdowns(bars) {
    const { high, low, close } = bars;
    const [buys, sells] = [buySetups(bars), buySetups(mirrored(bars))];
    const steps = new Map();
    let [counted, resistance] = [undefined, NaN];
    for (const row of close.keys()) {
      if (buys.includes(row)) {
        counted ??= [];
        resistance = Math.max(...high.slice(row - 8, row + 1), ...close.slice(row - 9, row));
      }
      if (sells.includes(row) || Math.min(low[row], close[row - 1]) > resistance) counted = undefined;
      if (!counted || close[row] > low[row - 2] || (counted.length === 12 && low[row] > counted[7])) continue;
      steps.set(row, counted.push(close[row]));
      if (counted.length === 13) counted = undefined;
    }
    return steps;
  }

  const bars = randomBars(6000);

  test.each([
    ["buy", bars, 0],
    ["sell", mirrored(bars), 1],
  ])("counts the %s side as a search for setups and countdowns does", (_, data, side) => {
    const { main, countdownPhaseStepCount: counts } = run(data);
    const { low } = bars;
    const [setups, steps] = [buySetups(bars), buyCountdowns(bars)];
    expect([...steps.values()]).toContain(13);
    expect([...steps.keys()].map((row) => counts[row])).toEqual([...steps.values()]);
    const shown = [...main.keys()].filter((row) => main[row] === 3 + side);
    expect(shown).toEqual([...steps.keys()].filter((row) => !setups.includes(row)));
    const isPerfect = (row) => Math.min(low[row], low[row - 1]) <= Math.min(low[row - 2], low[row - 3]);
    expect(setups.map((row) => main[row])).toEqual(setups.map((row) => (isPerfect(row) ? 5 : 1) + side));
  });

  test("never passes 13, where LEAN's does", () => {
    const long = randomBars(20_000);
    const most = (rule) => Math.max(...run(long, rule).countdownPhaseStepCount.slice(5));
    expect(most("published")).toBe(13);
    expect(most("lean")).toBeGreaterThan(13);
  });
});
