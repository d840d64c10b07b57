import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { BINARY, workspace } from "../command/workspace.js";
import { slow } from "../parallel/own-code.mjs";
import { OWN_CODE } from "../parallel/panel.js";

export const SOON = { timeout: 60_000, interval: 20 };
const PASSWORD = "hunter2/@";

/** A loopback port that was free a moment ago, and on which nothing listens. */
export async function closedPort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export function urlOf(port, password = PASSWORD) {
  return `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
}

/** A process that has said `greeting`. It is killed when the test ends. */
async function launch(command, args, greeting) {
  const child = spawn(command, args, { cwd: tmpdir() });
  const ended = once(child, "close");
  let output = "";
  const stop = (signal = "SIGKILL") => child.kill(signal) && ended;
  onTestFinished(() => stop());
  await new Promise((resolve, reject) => {
    ended.then(() => reject(new Error(`${command} ended: ${output}`)), reject);
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        output += text;
        if (greeting.test(output)) resolve();
      });
    }
  });
  return { pid: child.pid, stop, output: () => output };
}

/** A redis-server of the test's own, with a password, and a client to look into it. */
export async function startRedis(givenPort, settings = []) {
  const port = givenPort ?? (await closedPort());
  const args = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--requirepass", PASSWORD];
  const server = await launch("redis-server", [...args, ...settings], /ready to accept/i);
  const client = new Redis(urlOf(port), { retryStrategy: () => null }).on("error", () => {});
  onTestFinished(() => client.disconnect());
  return { ...server, port, url: urlOf(port), client };
}

export function launchWorker(url, { binary = BINARY, lockSeconds = 30 } = {}) {
  const flags = ["--redis", url, "--threads", 1, "--module", OWN_CODE, "--lock-seconds", lockSeconds];
  return launch(process.execPath, [binary, "worker", ...flags], /takes jobs/);
}

/** Calculators that hold their thread, and the processes that have begun on them so far. */
export function slowWork(milliseconds) {
  const log = join(workspace({}).folder, "log");
  return {
    settings: { calculators: { slow: [{ log, milliseconds }] }, custom: { slow } },
    starts: () => (existsSync(log) ? readFileSync(log, "utf8").split("\n").filter(Boolean).map(Number) : []),
  };
}
