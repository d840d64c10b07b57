// The entry of a worker thread.
import { deserialize, serialize } from "node:v8";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { buffersOf } from "./buffers.js";
import { type Job, type Outcome, toFailure } from "./job.js";
import { perform } from "./perform.js";
import { loadUserCode, type UserCode } from "./user-code.js";

let userCode: Promise<UserCode> | undefined;

async function attempt(work: (code: UserCode) => Outcome): Promise<Outcome> {
  try {
    userCode ??= loadUserCode(workerData.module);
    return work(await userCode);
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

export async function run(job: Job): Promise<unknown> {
  const outcome = await attempt((code) => ({ result: perform(job, code) }));
  const buffers = "result" in outcome ? buffersOf(outcome.result) : [];
  return move({ [transferableSymbol]: buffers, [valueSymbol]: outcome });
}

/** For a queue's worker, whose main thread must stay free to renew its locks. */
export async function runSerialized(job: Uint8Array): Promise<Uint8Array> {
  return serialize(await attempt((code) => ({ result: perform(deserialize(job), code) })));
}

/** Why the user's module cannot be loaded, if it cannot. */
export function checkModule(): Promise<Outcome> {
  return attempt(() => ({ result: new Float64Array(0) }));
}
