import { decodeBase64 } from "../base64.js";
import { NopeekError } from "../errors.js";
import { Instance } from "./instance.js";
import { FIRST_FREE_ADDRESS, PAGE_BYTES } from "./layout.js";

// TypeScript keeps this global's types with the DOM's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/** Only the part that is written to takes up real memory. */
export const SHARED_BYTES = 16 * 2 ** 20;

/**
 * A module of `assembly/`, compiled when it is first used. All its callers share one memory, so each copies in,
 * calls and copies out, and runs no code of a user in between.
 *
 * No memory ever grows. That would detach its buffer, after which V8 checks every typed array of the process for
 * the same fate, and their loops run a tenth slower.
 */
export class LazyModule<Exports> {
  private compiled: object | undefined;
  private shared: Instance<Exports> | undefined;

  constructor(private readonly base64: string) {}

  /** A step calls this as it is set up, so that where WebAssembly cannot start it fails before any state has changed. */
  load(): void {
    this.open(0);
  }

  /**
   * An instance with at least `bytes` of memory from its `base` on, which hold whatever was left there. Work too
   * large for the shared one gets a new one, which is collected afterwards.
   */
  open(bytes: number): Instance<Exports> {
    if (bytes > SHARED_BYTES) return this.create(bytes);
    this.shared ??= this.create(SHARED_BYTES);
    return this.shared;
  }

  /** An instance for one owner. Each reserves gigabytes of addresses, so a browser allows only about a hundred. */
  create(bytes: number): Instance<Exports> {
    const compiled = this.compile();
    const pages = Math.ceil((FIRST_FREE_ADDRESS + bytes) / PAGE_BYTES);
    try {
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
      const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
      return new Instance(exports as Exports, memory.buffer);
    } catch (cause) {
      throw new NopeekError("WEBASSEMBLY", `WebAssembly got no memory of ${bytes} bytes (${cause}).`, {
        cause,
      });
    }
  }

  private compile(): object {
    try {
      this.compiled ??= new WebAssembly.Module(decodeBase64(this.base64) ?? new Uint8Array(0));
      return this.compiled;
    } catch (cause) {
      const reason =
        `WebAssembly with SIMD is needed here, and did not start (${cause}). ` +
        "Use Node without --jitless or a current browser, and allow 'wasm-unsafe-eval' in a Content-Security-Policy.";
      throw new NopeekError("WEBASSEMBLY", reason, { cause });
    }
  }
}
