// One piece of code for synchronous and asynchronous callers: it yields what a user's function returned, and gets
// back the settled value.
import { isRecord } from "../records.js";

// TypeScript keeps this global's types with each host's.
declare function setTimeout(callback: (value: undefined) => void, delay: number): unknown;

export type Work<Result> = Generator<unknown, Result, unknown>;

/** The part of an `AbortSignal` that is used. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return isRecord(value) && typeof value.then === "function";
}

/** Runs work as far as it goes without waiting. `onPromise` takes over from the first promise. */
export function runNow<Result, Later>(
  work: Work<Result>,
  onPromise: (pending: PromiseLike<unknown>) => Later,
): Result | Later {
  for (let step = work.next(); ; step = work.next(step.value)) {
    if (step.done) return step.value;
    if (isPromise(step.value)) return onPromise(step.value);
  }
}

/** Runs work to its end, or on from the value that it last yielded. An abort rejects at once with its reason. */
export async function runAsync<Result>(
  work: Work<Result>,
  yielded?: unknown,
  signal?: Signal,
): Promise<Result> {
  let onAbort = (): void => {};
  const abortion = new Promise<void>((resolve) => {
    onAbort = resolve;
  });
  signal?.addEventListener("abort", onAbort);
  try {
    for (let value = yielded; ; ) {
      const settled = Promise.resolve(value).then(
        (result) => () => work.next(result),
        (error: unknown) => () => work.throw(error),
      );
      const resume = signal?.aborted ? undefined : await Promise.race([settled, abortion]);
      if (!resume || signal?.aborted) throw signal?.reason;
      const step = resume();
      if (step.done) return step.value;
      value = step.value;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
  }
}

/** Lets timers and events run, so that a page can redraw and an abort can arrive. */
export function nextTurn(): Promise<undefined> {
  return new Promise((resolve) => setTimeout(resolve, 0));
}
