// Pairs the rows that a feature returns with the file's own text or values for the columns that it only passes on.
import { type Column, type Feature, Frame } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { toTable } from "../../src/frame/frame.js";
import type { Keeping, Original } from "../columns/originals.js";
import { Batch, mapValues } from "../table/batch.js";
import type { OutputFormat } from "../table/options.js";
import { type Insertion, insertionOf, spreadOriginals } from "./inserted-rows.js";

type Originals = ReadonlyMap<string, Original>;

const KEEPING: Record<OutputFormat, Keeping | undefined> = {
  csv: "text",
  jsonl: undefined,
  parquet: "types",
  arrow: "types",
};

export class Passing {
  /** Undefined where the rows that come out are not the file's own. */
  readonly keeping: Keeping | undefined;
  /** The columns that the feature gets a stand-in for, which it neither reads nor warns of. */
  setAside: ReadonlySet<string> = new Set();
  private readonly returnsOwnRows: boolean;
  private readonly insertion: Insertion | undefined;
  private readonly dropsRows: boolean;
  /** Whether the state holds rows that may come out again, and so must hold no stand-in. */
  private readonly keepsRows: boolean;
  private readonly byFrame = new WeakMap<Frame, Originals>();

  constructor(
    private readonly feature: Feature,
    format: OutputFormat | undefined,
  ) {
    const { rows, holdsRows } = executorOf(feature).blueprint.facts;
    this.returnsOwnRows = (rows === "same" || rows === "filters") && !holdsRows;
    this.insertion = format && KEEPING[format] ? insertionOf(feature) : undefined;
    this.keeping = format && (this.returnsOwnRows || this.insertion) ? KEEPING[format] : undefined;
    this.dropsRows = rows !== "same";
    this.keepsRows = executorOf(feature).outline.settings.revisable !== undefined;
  }

  /** A batch for the feature. Where that may drop rows, they are numbered, so that those left can be told. */
  inputOf(batch: Batch): Frame {
    if (!this.returnsOwnRows) return batch.toFrame();
    const columns = mapValues(batch.columns, (column, name) =>
      this.setAside.has(name) && !this.keepsRows ? new Array<boolean>(batch.length).fill(false) : column,
    );
    const index = this.dropsRows ? Array.from(batch.lines.keys()) : undefined;
    return new Batch(columns, batch.lines).toFrame(index).share();
  }

  /** The feature's output for a batch, with the columns that were set aside. */
  outputOf(frame: Frame, batch: Batch): Frame {
    if (this.insertion) {
      const originals = spreadOriginals(frame, batch, this.insertion);
      for (const name of this.feature.outputNames) originals.delete(name);
      this.byFrame.set(frame, originals);
    }
    if (!this.returnsOwnRows) return frame;
    const { isSelector } = executorOf(this.feature).blueprint.facts;
    const written = new Set(isSelector ? [] : this.feature.outputNames);
    const left = frame.index ? batch.take(Int32Array.from(frame.index, Number)) : batch;
    const columnOf = (name: string): Column =>
      this.setAside.has(name) && !written.has(name) ? left.column(name) : frame.column(name);
    const output = Frame.over(toTable(frame), new Map(frame.names.map((name) => [name, columnOf(name)])));
    this.byFrame.set(output, new Map([...left.originals].filter(([name]) => !written.has(name))));
    return output;
  }

  /** A batch that is ready to be written, with its own originals. */
  frameOf(batch: Batch): Frame {
    const frame = batch.toFrame();
    this.byFrame.set(frame, batch.originals);
    return frame;
  }

  originalsOf(frame: Frame): Originals {
    return this.byFrame.get(frame) ?? new Map();
  }
}
