// What is left, and how long it takes, when one side goes away.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Workers } from "nopeek/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { BINARY, workspace } from "../command/workspace.js";
import { rejection } from "../parallel/panel.js";
import { launchWorker, SOON, slowWork, startRedis } from "./cluster.js";

test.each(["SIGKILL", "SIGSTOP"])(
  "a worker that is finishing a job ends when Redis gets %s",
  async (signal) => {
    const redis = await startRedis();
    const worker = await launchWorker(redis.url, { lockSeconds: 2 });
    const { settings, starts } = slowWork(2000);
    const failed = rejection(new Workers({ redis: redis.url }).extractFeatures([1], settings), "WORKERS");
    await expect.poll(starts, SOON).toHaveLength(1);
    const ended = worker.stop("SIGTERM");
    await expect.poll(worker.output, SOON).toMatch(/Finishing/);
    process.kill(redis.pid, signal);
    expect(await ended).toEqual([0, null]);
    await redis.stop();
    await failed;
  },
);

test("a Redis that has gone silent fails a call after one wait for an answer", async () => {
  const redis = await startRedis();
  await launchWorker(redis.url);
  const { settings, starts } = slowWork(3000);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const failed = rejection(new Workers({ redis: redis.url }).extractFeatures([1], settings), "WORKERS");
  await expect.poll(starts, SOON).toHaveLength(1);
  process.kill(redis.pid, "SIGSTOP");
  await new Promise((resolve) => setTimeout(resolve, 200));
  vi.advanceTimersByTime(60_000);
  const start = Date.now();
  expect((await failed).message).toMatch(/timed out/);
  // A second wait would take a whole minute.
  expect(Date.now() - start).toBeLessThan(30_000);
});

test("rows that an interrupted coordinator and its worker leave behind expire", async () => {
  const { url, client } = await startRedis();
  const worker = await launchWorker(url);
  process.kill(worker.pid, "SIGSTOP");
  const { folder } = workspace({ "a.csv": `x\n${"1.5\n".repeat(5000)}` });
  const words = [BINARY, "extract", "a.csv", "--calculators", "minimal", "--redis", url];
  const coordinator = spawn(process.execPath, words, { cwd: folder });
  onTestFinished(() => void coordinator.kill("SIGKILL"));
  await expect.poll(() => client.keys("bull:*-????-????-????-*"), SOON).not.toEqual([]);
  coordinator.kill("SIGINT");
  await Promise.all([once(coordinator, "close"), worker.stop()]);

  const keys = await client.keys("*");
  const sizes = await Promise.all(keys.map((key) => client.memory("USAGE", key)));
  const large = keys.filter((_, at) => sizes[at] > 20_000);
  expect(large).toHaveLength(1);
  expect(await client.ttl(large[0])).toBeGreaterThan(0);
});
