// The panel from a file to a file, process against process, with all cores.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DuckDBInstance } from "@duckdb/node-api";
import { writeTable } from "../../dist/node/index.js";
import { BINARY, medianMilliseconds, temporaryFolder } from "../measure.mjs";
import { dailyCloses, inFileForm, PANEL_PIPELINE } from "../panel.mjs";
import { report, requireAlike } from "./result.mjs";

const PEERS = { "nodejs-polars": "polars-panel.mjs", DuckDB: "duckdb-panel.mjs" };
const folder = temporaryFolder();
const database = await (await DuckDBInstance.create()).connect();
const quoted = (name) => `'${join(folder, name).replaceAll("'", "''")}'`;

/** The Parquet file is not of our own writing. */
async function writeInputs() {
  await writeTable(join(folder, "in.csv"), inFileForm(dailyCloses()));
  await database.run(`COPY (FROM ${quoted("in.csv")}) TO ${quoted("in.parquet")}`);
  writeFileSync(join(folder, "pipeline.json"), JSON.stringify(PANEL_PIPELINE));
}

async function lastOutputs(name) {
  const query = `SELECT * EXCLUDE (date, symbol) FROM ${quoted(name)} WHERE symbol = 'S0' ORDER BY date DESC LIMIT 1`;
  return (await database.runAndReadAll(query)).getRows()[0].map(Number);
}

const running = (words) => () => execFileSync(process.execPath, words, { cwd: folder, stdio: "pipe" });

await writeInputs();
for (const format of ["Parquet", "CSV"]) {
  const named = (stem) => `${stem}.${format.toLowerCase()}`;
  const [own, ...others] = await medianMilliseconds([
    running([BINARY, "fit", "pipeline.json", named("in"), "-o", named("nopeek")]),
    ...Object.entries(PEERS).map(([peer, script]) =>
      running([fileURLToPath(new URL(`../peers/${script}`, import.meta.url)), named("in"), named(peer)]),
    ),
  ]);
  const expected = await lastOutputs(named("nopeek"));
  for (const [position, peer] of Object.keys(PEERS).entries()) {
    requireAlike(peer, expected, await lastOutputs(named(peer)));
    report(`panel, ${format} to ${format}`, peer, "ms", [own, others[position]], { least: 1 });
  }
}
