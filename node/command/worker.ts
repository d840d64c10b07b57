import { counted } from "../faults.js";
import { VERSION } from "../parallel/job.js";
import { threadCount } from "../parallel/options.js";
import { type StartWorkerOptions, startWorker } from "../parallel/queue-worker.js";
import { RedisAddress } from "../parallel/redis.js";
import { say } from "./output.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** A lost connection fails again at every attempt, and is worth saying only so often. */
const REPEAT_MS = 60_000;

export async function worker(flags: Omit<StartWorkerOptions, "onError">): Promise<void> {
  let last = { message: "", time: 0 };
  function onError({ message }: Error): void {
    if (message === last.message && performance.now() < last.time + REPEAT_MS) return;
    last = { message, time: performance.now() };
    say(`nopeek: ${message}`);
  }

  const running = await startWorker({ ...flags, onError });
  const stopped = stopSignal();
  const { label } = new RedisAddress(flags.redis);
  say(`nopeek ${VERSION} takes jobs from ${label} on ${counted(threadCount(flags.threads), "thread")}.`);
  await stopped;
  say("Finishing the current jobs. A second signal ends them at once.");
  await running.close();
}

/** Only the first is caught. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    function stop(): void {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    }
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}
