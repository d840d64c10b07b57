// The panel's features in DuckDB. It takes an input and an output, both CSV or both Parquet.
import { DuckDBInstance } from "@duckdb/node-api";
import { LAGS, SPANS, WINDOWS } from "../panel.mjs";

const [input, output] = process.argv.slice(2).map((path) => `'${path.replaceAll("'", "''")}'`);

const rolling = (window) =>
  ["avg", "stddev_samp", "min", "max"].map(
    (name) => `CASE WHEN n >= ${window} THEN ${name}(close) OVER (series ROWS ${window - 1} PRECEDING) END`,
  );

/** SQL has no EMA. This closed form is far faster than a recursive query, and does not overflow in 2,000 rows. */
function ema(span) {
  const alpha = `(2::DOUBLE / ${span + 1})`;
  const term = `close * CASE WHEN n = 1 THEN 1 ELSE ${alpha} END * pow(1 - ${alpha}, -n)`;
  return `pow(1 - ${alpha}, n) * sum(${term}) OVER (series ROWS UNBOUNDED PRECEDING)`;
}

const features = [
  ...WINDOWS.flatMap(rolling),
  ...LAGS.map((rows) => `lag(close, ${rows}) OVER series`),
  ...SPANS.map(ema),
].map((feature, number) => `${feature} AS f${number}`);
const SERIES = "WINDOW series AS (PARTITION BY symbol ORDER BY date)";

// The rows come out in any order, which spares DuckDB a sort.
const connection = await (await DuckDBInstance.create()).connect();
await connection.run(`COPY (
  SELECT date, symbol, close, ${features.join(", ")}
  FROM (SELECT *, row_number() OVER series AS n FROM ${input} ${SERIES}) ${SERIES}
) TO ${output}`);
