import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { extractFeatures, RollingExtractor } from "nopeek";
import { startWorker, Workers } from "nopeek/node";
import { expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { workspace } from "../command/workspace.js";
import { crash } from "../parallel/own-code.mjs";
import { expectSameFrame, expectSameState, indicators, panel, rejection } from "../parallel/panel.js";
import { closedPort, launchWorker, SOON, slowWork, startRedis, urlOf } from "./cluster.js";

const MEAN = { calculators: { mean: null } };
const QUEUE = `bull:nopeek-${manifest.version}`;

/** The keys of jobs and replies, which are named by a UUID. */
const leftovers = (client) => client.keys("*-????-????-????-*");

test("two workers, one killed in the middle of a job, give the output and the state of a local run", async () => {
  const { url, client } = await startRedis();
  const [victim] = await Promise.all([0, 1].map(() => launchWorker(url, { lockSeconds: 3 })));
  const { settings, starts } = slowWork(40);
  const create = () =>
    indicators({ steps: [indicators(), new RollingExtractor({ columns: "close", window: 1, ...settings })] });
  const [local, shared] = [create(), create()];
  const [earlier, later] = [panel(10, 3), panel(90, 6, 10)];
  local.fit(earlier);
  shared.fit(earlier);

  const running = new Workers({ redis: url }).transform(shared, later);
  await expect.poll(starts, SOON).toContain(victim.pid);
  await victim.stop();

  expectSameFrame(await running, local.transform(later));
  expectSameState(shared, local);
  expect((await client.xrange(`${QUEUE}:events`, "-", "+")).flat(2)).toContain("stalled");
});

test("a job that holds its thread for several locks is run once", async () => {
  const { url } = await startRedis();
  await Promise.all([0, 1].map(() => launchWorker(url, { lockSeconds: 2 })));
  const { settings, starts } = slowWork(7000);
  expect((await new Workers({ redis: url }).extractFeatures([5], settings)).toMatrix()).toEqual([[5]]);
  expect(starts()).toHaveLength(1);
});

test("few jobs are in Redis at once, and neither they nor their results stay", async () => {
  const { url, client } = await startRedis();
  const worker = await startWorker({ redis: url, threads: 1 });
  onTestFinished(worker.close);
  const [rows, options] = [panel(600, 60), { id: "symbol", calculators: "efficient", missing: "drop" }];
  const waiting = [];
  const onProgress = () => waiting.push(client.llen(`${QUEUE}:wait`));

  const frame = await new Workers({ redis: url }).extractFeatures(rows, { ...options, onProgress });

  expectSameFrame(frame, extractFeatures(rows, options));
  expect(waiting.length).toBeGreaterThan(4);
  expect(Math.max(...(await Promise.all(waiting)))).toBeLessThanOrEqual(2);
  await expect.poll(() => leftovers(client), SOON).toEqual([]);
  expect(await client.memory("USAGE", `${QUEUE}:events`)).toBeLessThan(20_000);
});

test("a fault in the data or a thread that dies fails the call, and the worker goes on", async () => {
  const { url } = await startRedis();
  await launchWorker(url);
  const workers = new Workers({ redis: url });
  const feature = indicators();
  const rows = panel(50, 9).map((row, at) => (at === 41 ? { ...row, close: "x" } : row));
  expect(await rejection(workers.fit(feature, rows), "NOT_A_NUMBER")).toMatchObject({
    column: "close",
    row: 41,
  });
  expectSameState(feature, indicators());
  await rejection(
    workers.extractFeatures([1], { calculators: { crash: null }, custom: { crash } }),
    "WORKERS",
  );
  expect((await workers.extractFeatures([1, 3], MEAN)).toMatrix()).toEqual([[2]]);
});

test("an abort takes back the jobs that wait, and a worker told to stop finishes the one in hand", async () => {
  const { url, client } = await startRedis();
  const worker = await launchWorker(url);
  const { settings, starts } = slowWork(2000);
  const controller = new AbortController();
  const options = { ...settings, id: "id", signal: controller.signal };
  const running = new Workers({ redis: url }).extractFeatures({ id: [1, 2, 3], x: [1, 2, 3] }, options);
  await expect.poll(starts, SOON).toHaveLength(1);
  controller.abort("enough");
  await expect(running).rejects.toBe("enough");

  expect(await worker.stop("SIGTERM")).toEqual([0, null]);
  expect(starts()).toHaveLength(1);
  expect(await client.zcard("nopeek:workers")).toBe(0);
  const [reply, ...others] = await leftovers(client);
  expect(others).toEqual([]);
  expect(await client.ttl(reply)).toBeGreaterThan(0);
});

test("a job that Redis loses is reported, and not waited for", async () => {
  const { url, client } = await startRedis();
  await launchWorker(url);
  const { settings, starts } = slowWork(1e9);
  const running = new Workers({ redis: url }).extractFeatures([1], settings);
  await expect.poll(starts, SOON).toHaveLength(1);
  await client.flushdb();
  expect((await rejection(running, "WORKERS")).message).toMatch(/a job was lost/);
});

test("with no worker, or after the last has died, it says how to start one", async () => {
  const { url } = await startRedis();
  const workers = new Workers({ redis: url });
  const advice = /no worker is connected.*nopeek worker/;
  expect((await rejection(workers.extractFeatures([1], MEAN), "WORKERS")).message).toMatch(advice);

  const worker = await launchWorker(url, { lockSeconds: 2 });
  const { settings, starts } = slowWork(1e9);
  const running = workers.extractFeatures([1], settings);
  await expect.poll(starts, SOON).toHaveLength(1);
  await worker.stop();
  expect((await rejection(running, "WORKERS")).message).toMatch(advice);
});

test("a worker of another version is named, and gets no job beside one of this version", async () => {
  const { url } = await startRedis();
  const { folder } = workspace({ "package.json": { ...manifest, version: "0.0.1" } });
  const root = fileURLToPath(new URL("../..", import.meta.url));
  cpSync(join(root, "dist"), join(folder, "dist"), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
  await launchWorker(url, { binary: join(folder, "dist/node/bin.js") });
  const workers = new Workers({ redis: url });

  const { message } = await rejection(workers.extractFeatures([1], MEAN), "WORKERS");
  expect(message).toContain(`run nopeek 0.0.1, but this is ${manifest.version}`);

  const { pid } = await launchWorker(url);
  const { settings, starts } = slowWork(1);
  await workers.extractFeatures({ id: [1, 2, 3], x: [1, 2, 3] }, { ...settings, id: "id" });
  expect(starts()).toEqual([pid, pid, pid]);
});

test("when Redis goes away the call fails, and the worker continues once it is back", async () => {
  const redis = await startRedis();
  const worker = await launchWorker(redis.url, { lockSeconds: 3 });
  const workers = new Workers({ redis: redis.url });
  const { settings, starts } = slowWork(1500);
  const failed = rejection(workers.extractFeatures([1], settings), "WORKERS");
  await expect.poll(starts, SOON).toHaveLength(1);
  await redis.stop();
  expect((await failed).message).toContain(`Redis at redis://127.0.0.1:${redis.port} failed`);

  const { client } = await startRedis(redis.port);
  await expect.poll(() => client.zcard("nopeek:workers"), SOON).toBe(1);
  expect((await workers.extractFeatures([1, 3], MEAN)).toMatrix()).toEqual([[2]]);
  expect(worker.output()).not.toMatch(/hunter/);
});

const FILES = {
  "pipeline.json": { groupBy: "id", steps: [{ type: "Lags" }] },
  "first.csv": "id,x\na,1\nb,2\n",
  "next.csv": "id,x\nc,3\nb,4\na,5\nc,6\n",
};

test("the command writes the same features and state through Redis as without", async () => {
  const { url, client } = await startRedis();
  await launchWorker(url);
  const { run, read, write } = workspace(FILES);
  run("fit pipeline.json first.csv --state local.json");
  write("shared.json", read("local.json"));

  const { stdout } = run("transform local.json next.csv");
  expect(run(`transform shared.json next.csv --redis ${url}`)).toMatchObject({ status: 0, stdout });
  expect(read("shared.json")).toBe(read("local.json"));
  const extract = "extract next.csv --id id --calculators minimal";
  expect(run(`${extract} --redis ${url}`)).toMatchObject({ status: 0, stdout: run(extract).stdout });
  expect(Number(await client.get(`${QUEUE}:id`))).toBe(6);
});

test("an unreachable Redis or a wrong password is reported by address, and no password is printed", async () => {
  const [closed, { port }] = [await closedPort(), await startRedis()];
  const { run } = workspace(FILES);
  const cases = [
    [`extract next.csv --redis ${urlOf(closed)}`, `cannot reach Redis at redis://127.0.0.1:${closed}`],
    [`worker --redis ${urlOf(closed)}`, "ECONNREFUSED"],
    [`extract next.csv --redis ${urlOf(port, "hunter3")}`, "WRONGPASS"],
    [`worker --redis ${urlOf(port, "hunter3")}`, "WRONGPASS"],
    [`worker --redis redis://:hunter/2@127.0.0.1:${closed}`, "Percent-encode"],
    [`fit pipeline.json first.csv --redis=${urlOf(closed)}`, "unknown option"],
    [`extract ${urlOf(closed)}`, "no such file"],
  ];
  for (const [line, message] of cases) {
    const { status, stdout, stderr } = run(line);
    expect(status).toBe(1);
    expect(stderr).toContain(message);
    expect(stdout + stderr).not.toMatch(/hunter/);
  }
});
