import { afterEach, expect, test, vi } from "vitest";
import { LazyModule, SHARED_BYTES } from "../../src/wasm/lazy-module.js";
import { failure } from "../support/helpers.js";

/** The magic number and the version: a module with nothing in it. */
const EMPTY_MODULE = Buffer.from([0, 97, 115, 109, 1, 0, 0, 0]).toString("base64");

afterEach(() => vi.unstubAllGlobals());

test("callers share one memory, which larger work neither replaces nor detaches", () => {
  const module = new LazyModule(EMPTY_MODULE);
  const shared = module.open(8);
  const large = module.open(SHARED_BYTES + 1);
  expect(large.u8.length - large.base).toBeGreaterThan(SHARED_BYTES);
  expect(module.open(SHARED_BYTES)).toBe(shared);
  expect(shared.u8.length - shared.base).toBe(SHARED_BYTES);
});

test("without WebAssembly, first use says what is needed, and a later use tries again", () => {
  vi.stubGlobal("WebAssembly", undefined);
  const module = new LazyModule(EMPTY_MODULE);
  expect(failure(() => module.load(), "WEBASSEMBLY").message).toContain("WebAssembly with SIMD is needed");
  vi.unstubAllGlobals();
  expect(module.open(0).f64.length).toBeGreaterThan(0);
});

test("more memory than WebAssembly can address is an error of ours", () => {
  expect(failure(() => new LazyModule(EMPTY_MODULE).open(2 ** 33), "WEBASSEMBLY").message).toContain(
    "no memory",
  );
});
