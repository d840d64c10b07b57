import { NopeekError } from "../errors.js";
import { decodeBase64 } from "./base64.js";
import { type CommonExports, Instance } from "./instance.js";

// TypeScript keeps this global's types with the DOM's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

/** A memory cannot shrink. Work that needs more than this gets its own, which is collected afterwards. */
export const SHARED_BYTES = 16 * 2 ** 20;

/**
 * A module of `assembly/`, compiled when it is first used. All its callers share one memory, so each copies in,
 * calls and copies out, and runs no code of a user in between.
 */
export class LazyModule<Exports> {
  private compiled: object | undefined;
  private shared: Instance<Exports> | undefined;

  constructor(private readonly base64: string) {}

  /** An instance with at least `bytes` of memory from its `base` on. They hold whatever was left there. */
  open(bytes: number): Instance<Exports> {
    const { shared } = this;
    if (shared !== undefined && bytes <= shared.capacity) return shared;
    if (bytes > SHARED_BYTES) return this.create(bytes);
    this.shared ??= this.create(0);
    return grown(this.shared, bytes);
  }

  /** An instance for one owner. Each reserves gigabytes of addresses, so there can be only a few hundred. */
  create(bytes: number): Instance<Exports> {
    return grown(new Instance(this.instantiate()), bytes);
  }

  private instantiate(): Exports & CommonExports {
    try {
      this.compiled ??= new WebAssembly.Module(decodeBase64(this.base64));
      return new WebAssembly.Instance(this.compiled).exports as Exports & CommonExports;
    } catch (cause) {
      const reason =
        `WebAssembly with SIMD is needed here, and did not start (${cause}). ` +
        "Use Node without --jitless or a current browser, and allow 'wasm-unsafe-eval' in a Content-Security-Policy.";
      throw new NopeekError("WEBASSEMBLY", reason, { cause });
    }
  }
}

function grown<Exports>(instance: Instance<Exports>, bytes: number): Instance<Exports> {
  try {
    instance.growTo(bytes);
    return instance;
  } catch (cause) {
    const reason = `WebAssembly has no memory for ${bytes} bytes. Use fewer rows or a shorter window.`;
    throw new NopeekError("WEBASSEMBLY", reason, { cause });
  }
}
