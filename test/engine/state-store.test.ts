import { expect, test } from "vitest";
import { ReusableBlock } from "../../src/kernels/block.js";
import { RollingWindow } from "../../src/kernels/window/rolling-window.js";
import { Journal } from "../../src/state/journal.js";
import { StateStore } from "../../src/state/state-store.js";
import { seeded } from "../support/helpers.js";

test("every block is freed exactly once, through commits, rollbacks, nested previews and drops", () => {
  const store = new StateStore();
  const live = new Set();
  const { allocate, free } = store.heap;
  store.heap.allocate = (size) => {
    const address = allocate.call(store.heap, size);
    expect(live.has(address)).toBe(false);
    return live.add(address) && address;
  };
  store.heap.free = (address) => {
    expect(address === 0 || live.delete(address)).toBe(true);
    free.call(store.heap, address);
  };

  const states = store.addFixedState(() => new RollingWindow(9, 1));
  const block = new ReusableBlock(1, 0);
  const random = seeded(1);
  const below = (count) => Math.floor(random() * count);
  let histories = [[], [], []];

  function call(depth) {
    const [journal, slot, before] = [new Journal(), below(3), histories.map((values) => [...values])];
    store.checkpoint([slot, (slot + 1) % 3], journal);
    if (random() < 0.05) {
      store.release(slot);
      histories[slot] = [];
    }
    block.begin(1 + below(30));
    const values = Array.from({ length: block.length }, () => below(100));
    block.inputs[0].set(values);
    histories[slot].push(...values);
    const sums = states.of({ slot }).push(block, block.inputs[0]).sum();
    expect(sums[block.length - 1]).toBe(histories[slot].slice(-9).reduce((a, b) => a + b));
    if (depth === 0 && random() < 0.3) call(1);
    if (depth === 0 && random() < 0.6) return journal.commit();
    journal.rollBack();
    histories = before;
  }

  for (let turn = 0; turn < 1500; turn++) call(0);
  for (const slot of histories.keys()) store.release(slot);
  expect(live.size).toBe(0);
});
