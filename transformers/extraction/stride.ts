import { type Block, Kernel, option, readSaved, type Undo } from "../../src/authoring.js";

/** Picks the row after the first `skipped`, and then every `step`-th, across blocks. */
export class Stride extends Kernel {
  /** The first picked row of the pushed block. It may lie beyond its end. */
  first = 0;

  constructor(
    private skipped: number,
    readonly step: number,
  ) {
    super();
  }

  push(block: Block): void {
    this.first = this.skipped;
    const picked = Math.max(0, Math.ceil((block.length - this.first) / this.step));
    this.skipped += picked * this.step - block.length;
  }

  /** Writes NaN to the rows of the pushed block that are not picked. */
  blankOthers(block: Block, out: Float64Array): void {
    for (let row = 0, picked = this.first; row < block.length; row++) {
      if (row === picked) picked += this.step;
      else out[row] = Number.NaN;
    }
  }

  save(): number {
    return this.skipped;
  }

  load(saved: unknown): void {
    this.skipped = readSaved(option.count("", { min: 0 }), saved, "rows to skip");
  }

  checkpoint(): Undo {
    const { skipped } = this;
    return () => {
      this.skipped = skipped;
    };
  }
}
