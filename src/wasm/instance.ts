const PAGE_BYTES = 65_536;
const VECTOR_BYTES = 16;

/** What every module exports beside its functions. */
export interface CommonExports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly heapBase: { readonly value: number };
}

/** A running module and views of its memory. Growth replaces the views, so read them after `LazyModule.open`. */
export class Instance<Exports> {
  /** The first address that the caller may use: a multiple of 16. */
  readonly base: number;
  /** How many bytes there are from `base` on. */
  capacity = 0;
  f64!: Float64Array;
  i32!: Int32Array;
  u8!: Uint8Array;

  constructor(readonly exports: Exports & CommonExports) {
    this.base = Math.ceil(exports.heapBase.value / VECTOR_BYTES) * VECTOR_BYTES;
    this.makeViews();
  }

  /** Keeps what the memory holds. */
  growTo(bytes: number): void {
    if (bytes <= this.capacity) return;
    this.exports.memory.grow(Math.ceil((bytes - this.capacity) / PAGE_BYTES));
    this.makeViews();
  }

  private makeViews(): void {
    const { buffer } = this.exports.memory;
    this.capacity = buffer.byteLength - this.base;
    this.f64 = new Float64Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.u8 = new Uint8Array(buffer);
  }
}
