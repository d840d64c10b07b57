// A user's module, as workers load it. The tests import it too, so its feature is built by either copy of the package.

import { appendFileSync } from "node:fs";
import { createRequire } from "node:module";
import { defineFeature, option } from "nopeek";

export const Balance = defineFeature({
  type: "Balance",
  reads: "each",
  options: { scale: option.count("", { default: 1 }) },
  state: () => ({ total: 0 }),
  run({ length, inputs, outputs }, state, { options }) {
    for (let row = 0; row < length; row++) {
      if (inputs[0][row] < 0) throw new RangeError("a debt");
      state.total += inputs[0][row];
      outputs[0][row] = options.scale * state.total;
    }
  },
});

export function swing(values) {
  return Math.max(...values) - Math.min(...values);
}

export const above = {
  parameters: [{ level: 99 }, { level: 101 }],
  compute: (values, { level }) => values.filter((value) => value > level).length,
};

export function picky(values) {
  if (values[0] < 0) throw new RangeError("a negative start");
  return values[0];
}

/** Notes its process in a file, and then holds its thread without ever yielding. */
export function slow(values, { log, milliseconds }) {
  if (log) appendFileSync(log, `${process.pid}\n`);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  return values[0];
}

export function crash() {
  process.exit(3);
}

/** 1 if this thread has loaded the library's entry for threads with `require`. */
export const required = () =>
  Number(Object.keys(createRequire(import.meta.url).cache).some((path) => path.endsWith("thread.js")));
