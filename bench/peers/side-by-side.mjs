// Runs the same work through nopeek and its Node peers, and prints how they compare.
import { createRequire } from "node:module";
import { figure, nanosecondsPerRow, printTable, ROWS, verdict } from "../measure.mjs";

const talib = createRequire(import.meta.url)("talib");
const FAR_BEHIND = 5;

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

/** Runs each library once, to guard against timing the wrong thing. Returns the nanoseconds a row that each took. */
function tryOut(name, contestants, factors = [1]) {
  const lastOf = (result) => (result.get ? result.get(result.length - 1) : result[result.length - 1]);
  const expected = lastOf(contestants.nopeek());
  const times = Object.entries(contestants).map(([library, work]) => {
    const start = performance.now();
    const last = lastOf(work());
    const time = ((performance.now() - start) * 1e6) / ROWS;
    if (factors.some((factor) => Math.abs((last * factor) / expected - 1) < 1e-4)) return [library, time];
    throw new Error(`${library} ends its ${name} on ${last}, and nopeek on ${expected}`);
  });
  return Object.fromEntries(times);
}

/** A peer that is far behind keeps the time of its one try. Its garbage would be collected on the others' clocks. */
function timeAll(libraries, contestants, tries) {
  const limit = FAR_BEHIND * Math.min(...libraries.slice(1).map((peer) => tries[peer] ?? Infinity));
  const isClose = (library) => library === "nopeek" || tries[library] <= limit;
  globalThis.gc?.();
  const times = nanosecondsPerRow(libraries.map((library) => isClose(library) && contestants[library]));
  return libraries.map((library, position) => times[position] ?? tries[library]);
}

/**
 * `work` maps each name to a function for every library that has it; the first name has them all. Each function
 * returns the column to compare. `direct` holds TA-Lib's own times, and `factors` the ratios by which a peer's
 * convention may differ from ours. Returns our time, our lead and TA-Lib's times, by name.
 */
export function compareWithPeers(title, work, { direct, factors = {} }) {
  const libraries = Object.keys(Object.values(work)[0]);
  const results = {};
  const rows = Object.entries(work).map(([name, contestants]) => {
    const [own, ...times] = timeAll(libraries, contestants, tryOut(name, contestants, factors[name]));
    const lead = Math.min(...times.filter(Boolean)) / own;
    const { reused, fresh } = direct[name] ?? {};
    results[name] = { own, lead, reused, fresh };
    return [name, ...[own, ...times, reused, fresh].map(figure), `${lead.toFixed(2)}×`, verdict(lead > 1)];
  });
  const directNames = ["TA-Lib's C, reused arrays", "TA-Lib's C, new arrays"];
  printTable(
    title,
    ["work", ...libraries, ...directNames, "lead on the fastest Node peer", "target: above 1×"],
    rows,
  );
  return results;
}
