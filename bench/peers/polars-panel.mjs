// The panel's features in nodejs-polars. As a script it takes an input and an output, both CSV or both Parquet.
import { fileURLToPath } from "node:url";
import polars from "nodejs-polars";
import { LAGS, SPANS, WINDOWS } from "../panel.mjs";

/** In the order of our outputs. */
export function polarsFeatures() {
  const close = polars.col("close");
  const rolling = (windowSize) =>
    ["rollingMean", "rollingStd", "rollingMin", "rollingMax"].map((name) => close[name]({ windowSize }));
  return [
    ...WINDOWS.flatMap(rolling),
    ...LAGS.map((rows) => close.shift(rows)),
    ...SPANS.map((span) => close.ewmMean(2 / (span + 1), false)),
  ].map((feature, number) => feature.over("symbol").alias(`f${number}`));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [input, output] = process.argv.slice(2);
  const withFeatures = (frame) => frame.withColumns(...polarsFeatures());
  if (input.endsWith(".csv")) withFeatures(polars.readCSV(input)).writeCSV(output);
  else withFeatures(polars.readParquet(input)).writeParquet(output, { compression: "snappy" });
}
