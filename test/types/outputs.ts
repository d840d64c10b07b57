import {
  Alpha158,
  AsOfJoin,
  type Cell,
  Consolidator,
  CrossSectional,
  ExponentialMovingFeature,
  type Feature,
  Formula,
  type Frame,
  Pipeline,
  Rolling,
  type Row,
  ta,
} from "nopeek";
import { typeOf } from "./is.js";

declare const bar: { date: Date; symbol: string; close: number };
declare const row: Row;

// A Formula's keys
const formula = new Formula({ formulas: { gap: "close - open", up: "gap > 0" }, groupBy: "symbol" });
typeOf(formula.update(bar)).is<Record<"gap" | "up", number>>();
typeOf(formula.preview(bar).gap).is<number>();
typeOf(formula.preview([bar])).is<Frame>();
typeOf(formula.update(1)).is<number>();
// @ts-expect-error: no such formula
formula.update(bar).gpa;
// @ts-expect-error: a formula is text
new Formula({ formulas: { one: 1 } });
// @ts-expect-error: a misspelt option
new Formula({ formulas: { one: "1" }, groupby: "symbol" });
const named = new Formula({ formulas: { a: "close", b: "-a" }, name: "f", outputs: ["b"] });
typeOf(named.update(bar)).is<Record<"f__b", number>>();
declare const texts: Record<string, string>;
typeOf(new Formula({ formulas: texts }).update(bar).anything).is<number>();
export const features: Feature[] = [formula, named, new Alpha158()];

// Any step's outputs
typeOf(new Rolling({ window: [5, "1h"] }).update(bar).close__rolling_5__mean).is<number>();
typeOf(new ExponentialMovingFeature({ span: [3, 9] }).update(bar).close__ema_3).is<number>();
typeOf(new ta.AverageTrueRange({ period: [7, 14] }).update(bar).atr_7).is<number>();
typeOf(new CrossSectional({ time: "date" }).update(bar).close__cross__rank).is<number>();
// @ts-expect-error: only `period` takes a list
new ta.AroonOscillator({ upPeriod: [7, 14] });

// In a pipeline, beside the input's cells
const pipeline = new Pipeline({ steps: [new ta.AverageTrueRange({ name: "atr" }), formula, named] });
typeOf(pipeline.update(bar).atr).is<number>();
typeOf(pipeline.preview(bar).gap).is<number>();
typeOf(pipeline.preview([bar])).is<Frame>();
typeOf(pipeline.update(bar).symbol).is<Cell>();
typeOf(pipeline.update(row).symbol).is<Cell>();
typeOf(pipeline.update(row).close__lag_1).is<number>();
typeOf(new Pipeline({ steps: [formula, named] }).update(bar).f__b).is<number>();
export const general: Pipeline = pipeline;
export const rows: Row[] = [pipeline.update(bar), formula.update(bar)];

// A join may bring text, and bars may give no row
const joined = new Pipeline({ time: "date", steps: [formula, new AsOfJoin({ table: [bar] })] });
typeOf(joined.update(bar)).is<Row>();
const hourly = new Pipeline({ time: "date", steps: [formula, new Consolidator({ every: "1h" })] });
typeOf(hourly.update(bar)).is<Row | null>();
