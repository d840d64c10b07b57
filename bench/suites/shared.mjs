// A pipeline shared through Redis: rows a second, the wait for an answer, and what a row and a key cost Redis.
// Then the same rows through `nopeek stream`.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { Redis } from "ioredis";
import { Pipeline, Rolling } from "../../dist/index.js";
import { SharedPipeline, writeState } from "../../dist/node/index.js";
import { figure, printTable, seededRandom } from "../measure.mjs";

if (spawnSync("redis-server", ["--version"]).error) {
  console.log("\nThe shared pipeline is left out: redis-server is not installed.");
  process.exit(0);
}

const USERS = 10_000;
const EVENTS = 5 * USERS;
const GAP = (90 * 86_400_000) / EVENTS;
const ROWS = 4000;
const CASES = [
  { atOnce: 1, hasIds: false, sync: "everysec" },
  { atOnce: 1, hasIds: true, sync: "everysec" },
  { atOnce: 32, hasIds: true, sync: "everysec" },
  { atOnce: 1, hasIds: true, sync: "always" },
  { atOnce: 32, hasIds: true, sync: "always" },
];

const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const { port } = probe.address();
await once(probe.close(), "close");
const folder = mkdtempSync(join(tmpdir(), "nopeek-bench-"));
const settings = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--appendonly", "yes"];
const server = spawn("redis-server", settings, { cwd: folder, stdio: "ignore" });
process.on("exit", () => {
  server.kill("SIGKILL");
  rmSync(folder, { recursive: true, maxRetries: 3 });
});
const url = `redis://127.0.0.1:${port}`;
const redis = new Redis(url).on("error", () => {});

async function counters() {
  const info = await redis.info();
  const read = (name) => Number(new RegExp(`^${name}:(.+)$`, "m").exec(info)[1]);
  const { user, system } = process.cpuUsage();
  return {
    redisMicroseconds: 1e6 * (read("used_cpu_sys") + read("used_cpu_user")),
    ownMicroseconds: user + system,
    traffic: read("total_net_input_bytes") + read("total_net_output_bytes"),
    memory: read("used_memory"),
    milliseconds: performance.now(),
  };
}

async function costOf(work) {
  const before = await counters();
  await work();
  const after = await counters();
  return Object.fromEntries(Object.keys(after).map((name) => [name, after[name] - before[name]]));
}

const random = seededRandom();
let eventCount = 0;
const nextEvent = () => ({
  time: Date.UTC(2024, 0, 1) + GAP * eventCount++,
  user: `u${Math.floor(random() * USERS)}`,
  amount: Math.round(random() * 10_000) / 100,
});

const windows = { window: ["1h", "24h", "7d"], functions: ["count", "sum", "mean", "max"] };
const pipeline = new Pipeline({
  time: "time",
  groupBy: "user",
  expireAfter: "90d",
  steps: [new Rolling({ columns: "amount", ...windows })],
});
pipeline.fit(Array.from({ length: EVENTS }, nextEvent));
const keys = pipeline.groups().length;
let shared;
const fill = await costOf(async () => {
  shared = await SharedPipeline.create(pipeline, { redis: url, name: "bench" });
});

const percentiles = (waits) => [0.5, 0.99].map((share) => waits[Math.floor(share * ROWS)].toFixed(2));

/** Returns each row's wait in milliseconds, sorted. */
async function send({ atOnce, hasIds }, update = (row, options) => shared.update(row, options)) {
  const waits = [];
  const end = eventCount + ROWS;
  async function lane() {
    while (eventCount < end) {
      const start = performance.now();
      await update(nextEvent(), { id: hasIds ? eventCount : undefined });
      waits.push(performance.now() - start);
    }
  }
  await Promise.all(Array.from({ length: atOnce }, lane));
  return waits.sort((a, b) => a - b);
}

await send({ atOnce: 32, hasIds: true });
const rows = [];
let idBytes;
for (const setting of CASES) {
  await redis.config("SET", "appendfsync", setting.sync);
  let waits;
  const cost = await costOf(async () => {
    waits = await send(setting);
  });
  if (setting.hasIds) idBytes ??= cost.memory / ROWS;
  rows.push([
    `${setting.atOnce} at once, ${setting.hasIds ? "ids" : "no ids"}, \`${setting.sync}\``,
    figure((1000 * ROWS) / cost.milliseconds),
    ...percentiles(waits),
    figure(cost.ownMicroseconds / ROWS),
    figure(cost.redisMicroseconds / ROWS),
    figure(cost.traffic / ROWS),
    figure((1e6 * ROWS) / cost.redisMicroseconds),
  ]);
}
await shared.close();
redis.disconnect();
server.kill();

const statePath = join(folder, "state.json");
await writeState(statePath, pipeline);
const binary = fileURLToPath(new URL("../../dist/node/bin.js", import.meta.url));
const stream = spawn(process.execPath, [binary, "stream", statePath, "--dry-run"], {
  stdio: ["pipe", "pipe", "ignore"],
});
const answers = createInterface(stream.stdout)[Symbol.asyncIterator]();
function ask(row) {
  stream.stdin.write(`${JSON.stringify(row)}\n`);
  return answers.next();
}
await send({ atOnce: 1 }, ask);
const streamWaits = await send({ atOnce: 1 }, ask);
stream.stdin.end();

printTable(
  "A shared pipeline: one process, and Redis on loopback",
  [
    "calls",
    "rows a second",
    "median, ms",
    "99th percentile, ms",
    "Node CPU, µs",
    "Redis CPU, µs",
    "bytes in and out",
    "rows a second on one Redis core",
  ],
  rows,
);
printTable(
  "What it holds in Redis",
  ["bytes for a key", "bytes for an id", "CPU to fill a key, µs"],
  [[figure(fill.memory / keys), figure(idBytes), figure(fill.ownMicroseconds / keys)]],
);
printTable(
  "`nopeek stream`, one row at a time",
  ["rows a second", "median, ms", "99th percentile, ms"],
  [[figure((1000 * ROWS) / streamWaits.reduce((a, b) => a + b)), ...percentiles(streamWaits)]],
);
