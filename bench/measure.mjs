// What every benchmark shares: its data, its clock and its tables.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const BINARY = fileURLToPath(new URL("../dist/node/bin.js", import.meta.url));
export const ROWS = 1_000_000;
const RUNS = 15;
const WARM_UP_RUNS = 3;
const PATIENCE_MS = 3000;

export function seededRandom(seed = 1) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** A price that wanders around 100. */
export function prices(length = ROWS, seed = 1) {
  const random = seededRandom(seed);
  let level = 100;
  return new Float64Array(length).map(() => {
    level *= 1 + 0.002 * (random() - 0.5);
    return level;
  });
}

/**
 * The median nanoseconds a row of each piece of work; an undefined piece stays undefined. The pieces take
 * turns, so that a slow spell of the machine falls on all alike. Slow work drops out after a few turns.
 */
export function nanosecondsPerRow(works, rows = ROWS) {
  const times = works.map(() => []);
  for (let turn = 0; turn < WARM_UP_RUNS + RUNS; turn++) {
    for (const [position, work] of works.entries()) {
      const spent = times[position].reduce((total, time) => total + time, 0);
      if (!work || (turn > WARM_UP_RUNS && spent > PATIENCE_MS)) continue;
      const start = performance.now();
      work();
      times[position].push(performance.now() - start);
    }
  }
  return times.map((all) => {
    const counted = all.slice(WARM_UP_RUNS).sort((a, b) => a - b);
    return counted.length > 0 ? (counted[counted.length >> 1] * 1e6) / rows : undefined;
  });
}

export function geometricMean(values) {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

/** It goes when the process ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "nopeek-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  return folder;
}

export function figure(value) {
  return value === undefined ? "–" : value.toFixed(value < 100 ? 1 : 0);
}

/** Says whether a target is met. A miss also sets the exit code. */
export function verdict(isMet) {
  if (!isMet) process.exitCode = 1;
  return isMet ? "met" : "MISSED";
}

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log(`\n### ${title}\n\n${[header, header.map(() => "---"), ...rows].map(line).join("\n")}`);
}

/** The median milliseconds of each piece of slow work, which may be asynchronous. They take turns, the first unmeasured. */
export async function medianMilliseconds(works, turns = 3) {
  const times = works.map(() => []);
  for (let turn = 0; turn <= turns; turn++) {
    for (const [position, work] of works.entries()) {
      const start = performance.now();
      await work();
      if (turn > 0) times[position].push(performance.now() - start);
    }
  }
  return times.map((all) => all.sort((a, b) => a - b)[all.length >> 1]);
}
