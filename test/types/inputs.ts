import { type ErrorCode, Frame, Lags, NopeekError } from "nopeek";
import { readBatches, readTable, writeTable } from "nopeek/node";
import { typeOf } from "./is.js";

interface Bar {
  date: Date;
  symbol: string;
  close: number | null;
}
declare const bar: Bar;
declare const bars: readonly Bar[];
const lags = new Lags();

lags.fit(bars);
lags.fit([1, null, undefined]);
lags.fit(new Float32Array(3));
lags.fit(new BigInt64Array(3));
lags.fit({ date: [new Date()], symbol: ["A"], close: new Float64Array(1) });
lags.fit(Frame.from(bars), { firstFit: false });
// @ts-expect-error: one number is for update
lags.fit(1);
// @ts-expect-error: so is one row
lags.transform(bar);
// @ts-expect-error: a path is for readTable
lags.fit("prices.csv");
// @ts-expect-error: a misspelt option
lags.fit(bars, { first_fit: false });

typeOf(lags.update(1)).is<number>();
typeOf(lags.update(bar.close)).is<number>();
typeOf(lags.update(bar)).is<Record<string, number>>();
typeOf(lags.preview(1)).is<number>();
typeOf(lags.preview(bar)).is<Record<string, number>>();
typeOf(lags.preview({ symbol: "A" })).is<Record<string, number>>();
typeOf(lags.preview(bars)).is<Frame>();
typeOf(lags.preview({ close: [1] })).is<Frame>();
typeOf(lags.fit(bars).numbers("close__lag_1")).is<Float64Array>();

await writeTable("features.parquet", lags.fit(await readTable("prices.csv")));
for await (const batch of readBatches("later.csv")) typeOf(batch).is<Frame>();

declare const thrown: unknown;
if (thrown instanceof NopeekError) typeOf(thrown.code).is<ErrorCode>();
