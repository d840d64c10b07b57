import { readFileSync } from "node:fs";

const FILE = new URL("../data/sp500-2000.csv", import.meta.resolve("vega-datasets"));
const FIRST_LATER_DAY = "2016-01-01";

/** Daily bars of the S&P 500 from the vega-datasets package: the years to 2015, and the rest. */
export function readPrices() {
  const [header, ...lines] = readFileSync(FILE, "utf8").trim().split(/\r?\n/);
  const names = header.split(",");
  const rows = lines.map((line) => {
    const cells = line.split(",");
    return Object.fromEntries(
      names.map((name, at) => [name, name === "date" ? cells[at] : Number(cells[at])]),
    );
  });
  return {
    train: rows.filter(({ date }) => date < FIRST_LATER_DAY),
    later: rows.filter(({ date }) => date >= FIRST_LATER_DAY),
  };
}
