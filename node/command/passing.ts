// Pairs the rows that a feature returns with the file's own text or values for the columns that it only passes on.
import type { Feature, Frame } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { type Keeping, type Original, takeOriginals } from "../columns/originals.js";
import { type Batch, mapValues } from "../table/batch.js";
import type { OutputFormat } from "../table/options.js";

export type Originals = ReadonlyMap<string, Original>;

const KEEPING: Record<OutputFormat, Keeping | undefined> = {
  csv: "text",
  jsonl: undefined,
  parquet: "types",
  arrow: "types",
};

export class Passing {
  /** Undefined where the rows that come out are not the file's own. */
  readonly keeping: Keeping | undefined;
  private readonly dropsRows: boolean;
  private readonly byFrame = new WeakMap<Frame, Originals>();

  constructor(
    private readonly feature: Feature,
    format: OutputFormat | undefined,
  ) {
    const { rows, holdsRows } = executorOf(feature).blueprint.facts;
    this.keeping = format && rows !== "replaces" && !holdsRows ? KEEPING[format] : undefined;
    this.dropsRows = rows !== "same";
  }

  /** A batch for the feature. Where that may drop rows, they are numbered, so that those left can be told. */
  inputOf(batch: Batch): Frame {
    return batch.toFrame(this.dropsRows && this.keeping ? Array.from(batch.lines.keys()) : undefined);
  }

  /** Takes note that a frame is the feature's output for a batch. */
  note(frame: Frame, batch: Batch): Frame {
    const written = new Set(this.feature.outputNames);
    const isSelection = executorOf(this.feature).blueprint.facts.isSelector;
    const passed = new Map([...batch.originals].filter(([name]) => isSelection || !written.has(name)));
    const rows = frame.index && Int32Array.from(frame.index, Number);
    this.byFrame.set(frame, rows ? mapValues(passed, (original) => takeOriginals(original, rows)) : passed);
    return frame;
  }

  originalsOf(frame: Frame): Originals {
    return this.byFrame.get(frame) ?? new Map();
  }
}
