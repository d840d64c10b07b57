// extractFeatures against tsfresh, and how its cost grows with the length of a series.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { extractFeatures, presetCalculators, RollingExtractor } from "../../dist/index.js";
import { figure, nanosecondsPerRow, prices, printTable, seededRandom, verdict } from "../measure.mjs";

const POINTS = 1000;
const SERIES = 50;
const SERIES_FOR_TSFRESH = 4;
const STATED_MS = { efficient: 75, comprehensive: 765 };
const WANTED_SPEEDUP = { efficient: 50, comprehensive: 150 };
const MOST_GROWTH = 15;

const SHAPES = {
  "random walk": (length) => prices(length),
  noise(length) {
    const random = seededRandom(3);
    return new Float64Array(length).map(() => random() + random() + random() - 1.5);
  },
};

function panel(shape, series, points) {
  const x = SHAPES[shape](series * points);
  const id = x.map((_, row) => Math.floor(row / points));
  return { id, time: Array.from(x, (_, row) => new Date((row % points) * 60_000)), x };
}

const extracting = (data, calculators) => () =>
  extractFeatures(data, { id: "id", time: "time", calculators });

/** tsfresh's milliseconds a series, or undefined if Python cannot run it. PYTHON names another interpreter. */
function timeTsfresh({ id, time, x }) {
  const script = fileURLToPath(new URL("../tsfresh_times.py", import.meta.url));
  const { status, stdout } = spawnSync(process.env.PYTHON ?? "python3", [script], {
    input: JSON.stringify({ id: [...id], time, x: [...x] }),
    env: { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" },
  });
  return status === 0 ? JSON.parse(stdout) : undefined;
}

const presets = Object.keys(STATED_MS);
const comparisons = Object.keys(SHAPES).flatMap((shape) => {
  const measured = timeTsfresh(panel(shape, SERIES_FOR_TSFRESH, POINTS));
  if (!measured) console.log(`${shape}: Python cannot run tsfresh here, so its times are stated figures.`);
  const data = panel(shape, SERIES, POINTS);
  const works = presets.map((preset) => extracting(data, preset));
  return nanosecondsPerRow(works, SERIES).map((nanoseconds, position) => {
    const preset = presets[position];
    const ours = nanoseconds / 1e6;
    const theirs = (measured ?? STATED_MS)[preset];
    const speedup = theirs / ours;
    const target = `${WANTED_SPEEDUP[preset]}×: ${verdict(speedup >= WANTED_SPEEDUP[preset])}`;
    const source = measured ? "measured" : "stated";
    return [preset, shape, ours.toFixed(2), `${figure(theirs)} (${source})`, `${figure(speedup)}×`, target];
  });
});
printTable(
  "Extraction on one thread, in ms for a series of 1,000 points",
  ["preset", "series", "nopeek", "tsfresh", "speed-up", "target"],
  comparisons,
);

const { largest_lyapunov_exponent: _quadratic, ...linearDeltapy } = presetCalculators("deltapy");
const NOT_QUADRATIC = { minimal: "minimal", efficient: "efficient", "deltapy less Lyapunov": linearDeltapy };

printTable(
  "The length of a series, in ms for each",
  ["calculators", "series", "1,000 points", "10,000 points", "ratio", "target"],
  Object.entries(NOT_QUADRATIC).flatMap(([name, calculators]) =>
    Object.keys(SHAPES).map((shape) => {
      const works = [POINTS, 10 * POINTS].map((points) => extracting(panel(shape, 20, points), calculators));
      const [short, long] = nanosecondsPerRow(works, 20).map((nanoseconds) => nanoseconds / 1e6);
      const target = `${MOST_GROWTH}×: ${verdict(long / short <= MOST_GROWTH)}`;
      return [name, shape, short.toFixed(2), long.toFixed(2), `${figure(long / short)}×`, target];
    }),
  ),
);

printTable(
  "RollingExtractor with a window of 100, in µs a row",
  ["preset", "time"],
  Object.entries({ minimal: 200_000, efficient: 1000 }).map(([calculators, rows]) => {
    const close = prices(rows);
    const work = () => new RollingExtractor({ window: 100, calculators }).fit({ close });
    return [calculators, (nanosecondsPerRow([work], rows)[0] / 1000).toFixed(2)];
  }),
);
