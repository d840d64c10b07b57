// The work of the suite `csv` in nodejs-polars. As a script it takes the input, the output, the window and any group column.
import { fileURLToPath } from "node:url";
import polars from "nodejs-polars";

export const POLARS_SCRIPT = fileURLToPath(import.meta.url);

export function rollInPolars(input, output, window, groupBy) {
  const close = polars.col("close");
  const grouped = (feature) => (groupBy ? feature.over(groupBy) : feature);
  const features = [
    grouped(close.rollingMean(window)).alias("mean"),
    grouped(close.rollingStd(window)).alias("std"),
  ];
  polars
    .readCSV(input)
    .withColumns(...features)
    .writeCSV(output);
}

if (process.argv[1] === POLARS_SCRIPT) {
  const [input, output, window, groupBy] = process.argv.slice(2);
  rollInPolars(input, output, Number(window), groupBy);
}
