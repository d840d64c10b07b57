// What one job costs Redis, by Redis's own counters, and so how many worker threads one Redis can keep busy.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { Redis } from "ioredis";
import { extractFeatures, Lags, Pipeline, RollingExtractor } from "../../dist/index.js";
import { startWorker, Workers } from "../../dist/node/index.js";
import { figure, medianMilliseconds, prices, printTable } from "../measure.mjs";

if (spawnSync("redis-server", ["--version"]).error) {
  console.log("\nThe cost of a job in Redis is left out: redis-server is not installed.");
  process.exit(0);
}

const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const { port } = probe.address();
await once(probe.close(), "close");
const server = spawn("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""], {
  cwd: tmpdir(),
  stdio: "ignore",
});
process.on("exit", () => server.kill());

const url = `redis://127.0.0.1:${port}`;
const redis = new Redis(url).on("error", () => {});
await redis.ping();
const worker = await startWorker({ redis: url, threads: 1 });
const workers = new Workers({ redis: url });

async function counters() {
  const info = await redis.info();
  const read = (name) => Number(new RegExp(`^${name}:(.+)$`, "m").exec(info)[1]);
  return {
    milliseconds: 1000 * (read("used_cpu_sys") + read("used_cpu_user")),
    kilobytes: (read("total_net_input_bytes") + read("total_net_output_bytes")) / 1000,
  };
}

function panel(symbols, rows) {
  const close = prices(symbols * rows);
  return { symbol: close.map((_, row) => row % symbols), close };
}

function extraction(data, calculators) {
  const options = { id: "symbol", calculators };
  return [
    () => extractFeatures(data, options),
    (run) => workers.extractFeatures(data, { ...options, ...run }),
  ];
}

function pipeline(data, step) {
  const feature = new Pipeline({ groupBy: "symbol", steps: [step] });
  return [() => feature.fit(data), (run) => workers.fit(feature, data, run)];
}

// Each column makes jobs of its own.
const tinyColumns = Object.fromEntries(Array.from({ length: 500 }, (_, number) => [`x${number}`, [number]]));
const entropy = new RollingExtractor({ window: 100, calculators: { sample_entropy: null } });

const WORK = {
  "the mean of one value": extraction({ symbol: [0], ...tinyColumns }, { mean: null }),
  "`comprehensive` extraction, 400 series of 1,000": extraction(panel(400, 1000), "comprehensive"),
  "rolling entropy, window 100, 200,000 rows": pipeline(panel(200, 1000), entropy),
  "one lag, a million rows": pipeline(panel(200, 5000), new Lags({ lags: [1] })),
};

const rows = [];
for (const [name, [local, queued]] of Object.entries(WORK)) {
  const [localMs] = await medianMilliseconds([local], 1);
  await queued({});
  let jobs = 0;
  const before = await counters();
  await queued({ onProgress: () => jobs++ });
  const after = await counters();
  const redisMs = (after.milliseconds - before.milliseconds) / jobs;
  const kilobytes = (after.kilobytes - before.kilobytes) / jobs;
  const workMs = localMs / jobs;
  rows.push([
    name,
    figure(kilobytes),
    redisMs.toFixed(2),
    figure(1000 / redisMs),
    workMs.toFixed(2),
    figure(workMs / redisMs),
  ]);
}
await worker.close();
redis.disconnect();
server.kill();

printTable(
  "One job in Redis, on loopback",
  [
    "work",
    "kB in and out",
    "Redis CPU, ms",
    "jobs a second on one Redis core",
    "its work, ms",
    "threads kept busy",
  ],
  rows,
);
