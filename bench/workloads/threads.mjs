// `nopeek extract` as a whole process, on two threads and on one. It needs two idle cores.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeTable } from "../../dist/node/index.js";
import { BINARY, medianMilliseconds, temporaryFolder } from "../measure.mjs";
import { dailyCloses, inFileForm } from "../panel.mjs";
import { report } from "./result.mjs";

const folder = temporaryFolder();
await writeTable(join(folder, "in.csv"), inFileForm(dailyCloses(1500, 1000)));

function extracting(threads) {
  const line = `extract in.csv --id symbol --time date --calculators comprehensive --threads ${threads} -o ${threads}.csv`;
  return () => execFileSync(process.execPath, [BINARY, ...line.split(" ")], { cwd: folder, stdio: "pipe" });
}

const times = await medianMilliseconds([2, 1].map(extracting));
const [two, one] = ["2.csv", "1.csv"].map((name) => readFileSync(join(folder, name)));
if (!two.equals(one)) throw new Error("two threads wrote another file than one did");
report("`nopeek extract --threads 2`", "`--threads 1`", "ms", times, { least: 1.6 });
