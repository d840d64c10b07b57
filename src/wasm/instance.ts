import { FIRST_FREE_ADDRESS } from "./layout.js";

/** A running module and views of its memory, whose size is fixed. */
export class Instance<Exports> {
  /** The first address that the caller may use. */
  readonly base = FIRST_FREE_ADDRESS;
  readonly f64: Float64Array;
  readonly i32: Int32Array;
  readonly u8: Uint8Array;

  constructor(
    readonly exports: Exports,
    buffer: ArrayBuffer,
  ) {
    this.f64 = new Float64Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.u8 = new Uint8Array(buffer);
  }
}
