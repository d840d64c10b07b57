// Runs the same work through nopeek and its Node peers, and prints how they compare.
import { createRequire } from "node:module";
import { figure, nanosecondsPerRow, printTable, ROWS, verdict } from "./measure.mjs";

const talib = createRequire(import.meta.url)("talib");

/** The outputs of one of TA-Lib's functions, by name. */
export function viaTalib(name, inputs) {
  return talib.execute({ name, startIdx: 0, endIdx: ROWS - 1, ...inputs }).result;
}

/** Collects the numbers of a library that takes one row at a time. */
export function rowByRow(next) {
  const out = new Float64Array(ROWS);
  for (let row = 0; row < ROWS; row++) out[row] = next(row);
  return out;
}

/** Guards against timing the wrong thing. */
function requireSameResult(name, contestants, factors = [1]) {
  const lastOf = (result) => (result.get ? result.get(result.length - 1) : result[result.length - 1]);
  const expected = lastOf(contestants.nopeek());
  for (const [peer, work] of Object.entries(contestants)) {
    const last = lastOf(work());
    if (factors.some((factor) => Math.abs((last * factor) / expected - 1) < 1e-4)) continue;
    throw new Error(`${peer} ends its ${name} on ${last}, and nopeek on ${expected}`);
  }
}

/**
 * `work` maps each name to a function for every library that has it; the first name has them all. Each function
 * returns the column to compare. `direct` holds TA-Lib's own times, and `factors` the ratios by which a peer's
 * convention may differ from ours.
 */
export function compareWithPeers(title, work, { direct, factors = {} }) {
  const libraries = Object.keys(Object.values(work)[0]);
  const rows = Object.entries(work).map(([name, contestants]) => {
    requireSameResult(name, contestants, factors[name]);
    const [own, ...times] = nanosecondsPerRow(libraries.map((library) => contestants[library]));
    const lead = Math.min(...times.filter(Boolean)) / own;
    return [name, ...[own, ...times, direct[name]].map(figure), `${lead.toFixed(2)}×`, verdict(lead > 1)];
  });
  printTable(
    title,
    ["work", ...libraries, "TA-Lib's C", "lead on the fastest Node peer", "target: above 1×"],
    rows,
  );
}
