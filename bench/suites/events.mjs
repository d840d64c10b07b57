// An event log: counts, sums, means and maxima for each user over an hour, a day and a week. The peer is DuckDB.
import { DuckDBInstance } from "@duckdb/node-api";
import { loadFeature, Pipeline, Rolling } from "../../dist/index.js";
import { figure, medianMilliseconds, printTable, seededRandom, verdict } from "../measure.mjs";

const DAY = 86_400_000;
const WINDOWS = { "1h": DAY / 24, "24h": DAY, "7d": 7 * DAY };
const FUNCTIONS = { count: "count", sum: "sum", mean: "avg", max: "max" };

function makeEvents(users, count = 5 * users) {
  const random = seededRandom();
  const names = Array.from({ length: users }, (_, user) => `user${user}`);
  const at = new Float64Array(count).map(
    (_, row) => Date.UTC(2024, 0, 1) + Math.floor((row / count) * 90 * DAY),
  );
  return {
    at,
    user: Array.from(at, () => names[Math.floor(random() * users)]),
    amount: at.map(() => Math.round(1e4 * random()) / 100),
  };
}

const makePipeline = () =>
  new Pipeline({
    time: "at",
    groupBy: "user",
    allowEqualTimes: true,
    steps: [
      new Rolling({ columns: ["amount"], window: Object.keys(WINDOWS), functions: Object.keys(FUNCTIONS) }),
    ],
  });

/** The table is loaded beforehand, and the result stays inside DuckDB. */
async function prepareDuckDb({ at, user, amount }) {
  const connection = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();
  await connection.run("create table events (t bigint, id varchar, amount double)");
  const appender = await connection.createAppender("events");
  for (let row = 0; row < at.length; row++) {
    appender.appendBigInt(BigInt(at[row]));
    appender.appendVarchar(user[row]);
    appender.appendDouble(amount[row]);
    appender.endRow();
  }
  appender.closeSync();
  const columns = Object.entries(WINDOWS).flatMap(([window, length]) =>
    Object.entries(FUNCTIONS).map(
      ([name, sql]) =>
        `${sql}(amount) over (partition by id order by t range between ${length - 1} preceding and current row) as "${name}_${window}"`,
    ),
  );
  return {
    run: () => connection.run(`create or replace table features as select *, ${columns} from events`),
    total: async (name) =>
      Number((await connection.runAndReadAll(`select sum("${name}") from features`)).getRows()[0][0]),
  };
}

/** What a fitted pipeline holds, in bytes. The second collection frees the buffers that the first found dead. */
function stateBytes(events) {
  const used = () => {
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = used();
  const pipeline = makePipeline();
  (() => void pipeline.fit(events))();
  // The first lookup builds the index of keys.
  pipeline.latest(events.user[0]);
  return { bytes: used() - before, keys: pipeline.groups().length };
}

function millisecondsOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function timeFirstLookup(events) {
  const pipeline = makePipeline();
  pipeline.fit(events);
  return millisecondsOf(() => pipeline.latest(events.user[0]));
}

/** As the command feeds a file: most groups then have one row in a batch. */
function timeBatches({ at, user, amount }, size) {
  const pipeline = makePipeline();
  return millisecondsOf(() => {
    for (let from = 0; from < at.length; from += size) {
      const [times, users, amounts] = [at, user, amount].map((column) => column.slice(from, from + size));
      pipeline[from === 0 ? "fit" : "transform"]({ at: times, user: users, amount: amounts });
    }
  });
}

const events = makeEvents(200_000);
const duck = await prepareDuckDb(events);
const pipeline = makePipeline();
const [peer, batch, saving] = await medianMilliseconds([
  duck.run,
  () => pipeline.fit(events),
  () => loadFeature(JSON.parse(JSON.stringify(pipeline))),
]);
const ours = pipeline
  .fit(events)
  .numbers("amount__rolling_7d__mean")
  .reduce((sum, value) => sum + value);
if (Math.abs(ours / (await duck.total("mean_7d")) - 1) > 1e-9) throw new Error("DuckDB gives other means.");
const { bytes, keys } = stateBytes(events);

const [firstLookup, inBatches] = [timeFirstLookup(events), timeBatches(events, 65_536)];

const many = makeEvents(1_000_000);
const [manyBatch] = await medianMilliseconds([() => makePipeline().fit(many)], 1);
const manyBytes = stateBytes(many).bytes;

const row = (what, shown, value, target) => [what, shown, target, verdict(value <= target)];
printTable(
  `A million events of 200,000 users. DuckDB takes ${figure(peer)} ms on one thread`,
  ["measure", "result", "target", ""],
  [
    row("the batch, over DuckDB's time", (batch / peer).toFixed(2), batch / peer, 0.5),
    ["the first lookup after it, over DuckDB's time", (firstLookup / peer).toFixed(2), "", ""],
    ["the same events in batches of 65,536, over DuckDB's time", (inBatches / peer).toFixed(2), "", ""],
    row("bytes for a key", figure(bytes / keys), bytes / keys, 600),
    row("saving and loading, over DuckDB's time", (saving / peer).toFixed(2), saving / peer, 1),
    row(
      "five times the keys and events, over the first batch's time",
      figure(manyBatch / batch),
      manyBatch / batch,
      6,
    ),
    row("their state, in MB", figure(manyBytes / 1e6), manyBytes / 1e6, 1000),
  ],
);
