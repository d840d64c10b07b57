import { gzipSync } from "node:zlib";
import { type Column, type Data, Frame, NopeekError } from "../../index.js";
import type { StoredType } from "../../src/frame/stored.js";
import { type GivenOptions, parseOptions } from "../../src/options/parse.js";
import { listNames } from "../../src/wording.js";
import type { ColumnKind } from "../columns/forms.js";
import type { Original } from "../columns/originals.js";
import { openSink, type Sink } from "../disk/sink.js";
import { fileError, type Notify } from "../faults.js";
import { formatOfName } from "../formats/choose.js";
import type { Encoder, OutputColumn } from "../formats/format.js";
import { CsvEncoder, JsonLinesEncoder } from "../formats/write-text.js";
import { OUTPUT_FORMATS, type OutputFormat, WRITE_OPTIONS, warn } from "./options.js";
import { toPath } from "./read.js";

export type WriteOptions = GivenOptions<typeof WRITE_OPTIONS>;

/**
 * Writes a table, or batches of one, as CSV, JSON Lines, Parquet or Arrow; `"-"` is standard output. The file is
 * replaced only once all of it is on the disk.
 */
export async function writeTable(
  path: string | URL,
  data: Data | AsyncIterable<Data>,
  options?: WriteOptions,
): Promise<void> {
  const { format, rawText, onNotice: notify = warn } = parseOptions(WRITE_OPTIONS, options, "writeTable");
  const writer = new TableWriter(toPath(path), { format, rawText, notify });
  try {
    for await (const batch of isStream(data) ? data : [data]) await writer.write(Frame.from(batch));
    await writer.finish();
    writer.commit();
  } finally {
    writer.discard();
  }
}

function isStream(data: Data | AsyncIterable<Data>): data is AsyncIterable<Data> {
  return typeof data === "object" && data !== null && Symbol.asyncIterator in data;
}

export interface Writing {
  readonly format: OutputFormat | undefined;
  readonly rawText: boolean;
  readonly notify: Notify;
}

/** @internal One table on its way to a file, in the steps of a `Sink`. */
export class TableWriter {
  /** The kinds of columns that a first batch might not show. */
  kinds: ReadonlyMap<string, ColumnKind> = new Map();
  /** The types of the columns that are written from their originals. */
  storedTypes: ReadonlyMap<string, StoredType> = new Map();
  private readonly format: OutputFormat;
  private readonly isGzipped: boolean;
  private readonly sink: Sink;
  private names: readonly string[] = [];
  private encoder: Encoder | undefined;

  constructor(
    path: string,
    private readonly writing: Writing,
  ) {
    this.format = writing.format ?? outputFormatOf(path);
    this.isGzipped = /\.gz$/i.test(path);
    if (this.isGzipped && this.format !== "csv" && this.format !== "jsonl")
      throw fileError(path, "only CSV and JSON Lines can be gzipped.");
    this.sink = openSink(path);
  }

  async write(frame: Frame, originals: ReadonlyMap<string, Original> = new Map()): Promise<void> {
    // An empty array of rows names no columns.
    if (frame.names.length === 0 && frame.length === 0) return;
    this.encoder ??= await this.start(frame, originals);
    if (frame.names.length !== this.names.length) {
      const reason = `a batch has the columns ${listNames(frame.names)}, but the first had ${listNames(this.names)}.`;
      throw new NopeekError("INVALID_DATA", reason);
    }
    await this.send(
      this.encoder.encode(
        this.names.map((name) => frame.column(name)),
        frame.length,
        this.names.map((name) => originals.get(name)),
      ),
    );
  }

  async finish(): Promise<void> {
    this.encoder ??= await this.start(Frame.from([]), new Map());
    await this.send(this.encoder.finish());
    await this.sink.finish();
  }

  commit(): void {
    this.sink.commit();
  }

  discard(): void {
    this.sink.discard();
  }

  private async start(frame: Frame, originals: ReadonlyMap<string, Original>): Promise<Encoder> {
    this.names = frame.names;
    const columns = frame.names.map(
      (name): OutputColumn => ({
        name,
        kind: this.kinds.get(name) ?? kindOf(frame.column(name)),
        stored: originals.has(name) ? this.storedTypes.get(name) : undefined,
      }),
    );
    switch (this.format) {
      case "csv":
        return new CsvEncoder(columns, this.writing.rawText, this.writing.notify);
      case "jsonl":
        return new JsonLinesEncoder(columns);
      case "parquet":
        return (await import("../formats/write-parquet.js")).parquetEncoder(columns);
      case "arrow":
        return (await import("../formats/write-arrow.js")).arrowEncoder(columns);
    }
  }

  private async send(chunks: ReturnType<Encoder["finish"]>): Promise<void> {
    // Gzipped pieces, one after another, are one gzipped file.
    for await (const chunk of chunks) await this.sink.write(this.isGzipped ? gzipSync(chunk) : chunk);
  }
}

export function outputFormatOf(path: string): OutputFormat {
  const named = formatOfName(path) ?? "csv";
  const format = OUTPUT_FORMATS.find((candidate) => candidate === named);
  if (format) return format;
  throw fileError(
    path,
    `nopeek does not write ${named}. End the name with .csv, .jsonl, .parquet or .arrow, or choose with --format.`,
  );
}

function kindOf(cells: Column): ColumnKind {
  if (cells instanceof Float64Array) return "number";
  if (cells.every((cell) => cell === null)) return "text";
  if (cells.every((cell) => cell === null || cell instanceof Date)) return "time";
  return cells.every((cell) => cell === null || typeof cell === "boolean") ? "boolean" : "text";
}
