import { describe, expect, it } from "vitest";
import { checkFeature, ExponentialMovingFeature, Pipeline, Rolling, ta } from "../../index.js";

const wave = (phase: number): number[] =>
  Array.from({ length: 60 }, (_, row) => 50 + 9 * Math.sin(row * phase));
const close = wave(0.7);
const bars = {
  time: close.map((_, row) => Date.UTC(2024, 0, 1, row)),
  open: close.map((price) => price + 0.5),
  high: close.map((price) => price + 2),
  low: close.map((price) => price - 1),
  close,
  volume: wave(1.3),
};

describe("a list of periods", () => {
  it("gives what separate steps give, for windows of rows and of time", () => {
    const windows = [3, "5h", "1d"];
    const shared = { columns: ["close", "volume"], functions: ["sum", "max"] } as const;
    const listed = new Pipeline({ time: "time", steps: [new Rolling({ ...shared, window: windows })] });
    const steps = windows.map((window) => new Rolling({ ...shared, window }));
    expect(listed.fit(bars).toRows()).toEqual(new Pipeline({ time: "time", steps }).fit(bars).toRows());
    expect(listed.outputNames).toEqual(steps.flatMap((step) => step.outputNames));
  });

  const indicators = Object.values(ta).filter(
    (Indicator) =>
      "listOptions" in Indicator && Indicator.listOptions().some(({ name }) => name === "period"),
  );
  it("gives what separate steps give, for every indicator that has a period", () => {
    expect(indicators.length).toBeGreaterThan(50);
    for (const Indicator of indicators) {
      const pair = /^ta\.(Alpha|Beta|Correlation|Covariance)$/.test(Indicator.type);
      const basket = Indicator.listOptions().flatMap(({ name }) =>
        name.endsWith("Columns") ? [[name, [name.replace("Columns", "")]]] : [],
      );
      const create = (period: number | number[]) =>
        Reflect.construct(Indicator, [
          { period, ...Object.fromEntries(basket), ...(pair && { columns: ["close", "volume"] }) },
        ]);
      const valuesOf = (period: number | number[]): unknown[] => {
        const feature = create(period);
        const frame = feature.fit(bars);
        return feature.outputNames.map((name: string) => frame.column(name));
      };
      expect(valuesOf([30, 40]), Indicator.type).toEqual([...valuesOf(30), ...valuesOf(40)]);
    }
  });

  it("adds the period to a name of the user's", () => {
    const fast = new ExponentialMovingFeature({ columns: ["close"], span: [3, 9], name: "trend" });
    expect(fast.outputNames).toEqual(["close__trend_3", "close__trend_9"]);
  });

  it("is ready when its longest period is", () => {
    const average = new ta.SimpleMovingAverage({ period: [4, 2] });
    expect(average.warmUpPeriod).toBe(4);
    average.fit({ close: [1, 2, 3] });
    expect(average.isReady()).toBe(false);
    expect(average.update({ close: 6 })).toMatchObject({ close__sma_4: 3, close__sma_2: 4.5 });
    expect(average.isReady()).toBe(true);
  });

  it("obeys the laws", () => {
    checkFeature(new Rolling({ window: [2, 5], functions: ["mean", "median"] }));
  });

  it("checks each period", () => {
    expect(() => new Rolling({ window: [5, 2], minPeriods: 3 })).toThrow(/only 2 rows/);
    expect(() => new Rolling({ window: [5, 5] })).toThrow(/without repeats/);
    expect(() => new Rolling({ window: [] })).toThrow(/"window" must be/);
    expect(() => new Rolling({ window: [2, "1h"] }).fit([1])).toThrow(/"time"/);
  });
});
