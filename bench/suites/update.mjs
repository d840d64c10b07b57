// One row at a time, as in live use.
import { getHeapSpaceStatistics } from "node:v8";
import debut from "@debut/indicators";
import { EMA } from "trading-signals";
import { ExponentialMovingFeature, Rolling } from "../../dist/index.js";
import { figure, nanosecondsPerRow, prices, printTable, ROWS, verdict } from "../measure.mjs";

const close = prices();
const out = new Float64Array(ROWS);
/** So few that what they allocate fits the young heap, and no collection hides it. */
const WATCHED_ROWS = 20_000;

const youngBytes = () =>
  getHeapSpaceStatistics().find((space) => space.space_name === "new_space").space_used_size;

/** The bytes that a longer run allocates beyond a shorter one, for each further row. */
function bytesPerRow(feed) {
  const allocated = (rows) => {
    globalThis.gc();
    const before = youngBytes();
    feed(rows);
    return youngBytes() - before;
  };
  allocated(WATCHED_ROWS);
  return Math.max(0, allocated(2 * WATCHED_ROWS) - allocated(WATCHED_ROWS)) / WATCHED_ROWS;
}

const ema = new ExponentialMovingFeature({ span: 20 });
const signalsEma = new EMA(20);
const debutEma = new debut.EMA(20);
ema.fit(close.subarray(0, 100));
const FEEDS = {
  nopeek(rows) {
    for (let row = 0; row < rows; row++) out[row] = ema.update(close[row]);
  },
  "trading-signals"(rows) {
    for (let row = 0; row < rows; row++) out[row] = signalsEma.add(close[row]);
  },
  "@debut"(rows) {
    for (let row = 0; row < rows; row++) out[row] = debutEma.nextValue(close[row]);
  },
};

printTable(
  "update(number) on an EMA",
  ["library", "ns a row", "bytes a row", "target: 30 ns, 0 bytes"],
  Object.entries(FEEDS).map(([name, feed]) => {
    const [time] = nanosecondsPerRow([() => feed(ROWS)]);
    const bytes = bytesPerRow(feed);
    return [name, figure(time), figure(bytes), name === "nopeek" ? verdict(time <= 30 && bytes < 0.5) : ""];
  }),
);

const LIVE_ROWS = 50_000;

/** A listener can throw, so with one every update takes a checkpoint. */
const CALLS = {
  update: () => {},
  "update with a checkpoint": (feature) => feature.onUpdate(() => {}),
  "preview, then update": () => {},
};

function liveFeed(name, window, call) {
  const feature = new Rolling({ window, functions: [name] });
  feature.fit(close.subarray(0, 20_000));
  CALLS[call](feature);
  const previews = call.startsWith("preview");
  return () => {
    for (let row = 0; row < LIVE_ROWS; row++) {
      if (previews) feature.preview(close[row] + 1);
      out[row] = feature.update(close[row]);
    }
  };
}

printTable(
  "Rollback copies no long window, in ns a row",
  ["work", "window 10", "window 10,000", "ratio", "target: 2×"],
  ["mean", "median"].flatMap((name) =>
    Object.keys(CALLS).map((call) => {
      const [short, long] = nanosecondsPerRow(
        [10, 10_000].map((window) => liveFeed(name, window, call)),
        LIVE_ROWS,
      );
      return [
        `${name}, ${call}`,
        figure(short),
        figure(long),
        `${(long / short).toFixed(2)}×`,
        verdict(long <= 2 * short),
      ];
    }),
  ),
);
