import { TextDecoder } from "node:util";
import { type Feature, Frame, NopeekError } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { missingColumn } from "../../src/frame/patterns.js";
import { STANDARD_STREAM } from "../disk/source.js";
import { fileError } from "../faults.js";
import { checkGroupCount, checkMemory, LIMITS, overLimit } from "../limits.js";
import { TableWriter } from "../table/write.js";
import type { InputFlags } from "./flags.js";
import { print, say } from "./output.js";
import type { FeatureFile } from "./state-file.js";
import { INPUT_NAME, LineReader } from "./stream-rows.js";

export interface AnswerFlags extends InputFlags {
  readonly rawText?: boolean;
}

/** Answers the lines of a stream, in the format in which they come. */
export class Answers {
  rowCount = 0;
  badCount = 0;
  private line = 0;
  private readonly feature: Feature;
  private readonly decoder: TextDecoder;
  private reader: LineReader | undefined;
  private output: { readonly names: string; readonly writer: TableWriter } | undefined;
  /** What a bad row of CSV is answered with. */
  private emptyRow: Frame | undefined;

  constructor(
    private readonly state: FeatureFile,
    private readonly flags: AnswerFlags,
  ) {
    this.feature = state.feature;
    this.decoder = new TextDecoder(flags.encoding ?? state.forms?.encoding, { fatal: true });
  }

  /** Throws only where the stream cannot go on. Undefined is a line that was too long. */
  async take(bytes: Buffer | undefined): Promise<void> {
    const line = ++this.line;
    const place = `${INPUT_NAME}, line ${line}`;
    if (bytes?.toString().trim() === "") return;
    const reader = this.reader ?? this.createReader(bytes);
    if (!this.reader && (await this.start(reader))) return;
    this.checkLimits();
    let frame: Frame;
    try {
      const batch = await reader.read(this.decode(bytes, place), line);
      frame = reader.passing.outputOf(this.feature.transform(reader.passing.inputOf(batch)), batch);
    } catch (error) {
      if (!(error instanceof NopeekError)) throw error;
      return this.refuse(reader, error, place);
    }
    this.rowCount++;
    // The caller may be waiting for a line before it sends the next.
    if (frame.length === 0 && reader.format === "jsonl") return print("{}\n");
    return this.write(reader, frame);
  }

  /** Writes the rows that a step holds back. */
  async flush(): Promise<void> {
    const frame = this.feature.flush();
    await this.write(this.reader ?? this.createReader(undefined), frame);
  }

  async finish(): Promise<void> {
    await this.output?.writer.finish();
  }

  private createReader(firstLine: Buffer | undefined): LineReader {
    const text = firstLine ? new TextDecoder(this.decoder.encoding).decode(firstLine) : "{}";
    return new LineReader(text, this.feature, this.state.forms, this.flags);
  }

  /** Says whether the first line was a header. One that lacks a column would fail every row, so it ends the stream. */
  private async start(reader: LineReader): Promise<boolean> {
    this.reader = reader;
    if (reader.format === "jsonl") return false;
    const header = (await reader.columns()).toFrame();
    const lacking = this.feature.inputs.find(({ name }) => !header.names.includes(name));
    if (lacking) throw fileError(INPUT_NAME, missingColumn(lacking.name, header.names).message);
    const { names } = this.feature.preview(header);
    this.emptyRow = Frame.from(Object.fromEntries(names.map((name) => [name, [null]])));
    await this.write(reader, this.emptyRow.slice(0, 0));
    return reader.hasHeader;
  }

  private decode(bytes: Buffer | undefined, place: string): string {
    if (!bytes) throw overLimit(place, "it has", LIMITS.rowLength, "bytes");
    try {
      return this.decoder.decode(bytes);
    } catch (error) {
      throw fileError(
        place,
        `it is not ${this.decoder.encoding} text. Name its encoding with --encoding.`,
        error,
      );
    }
  }

  private async refuse(reader: LineReader, error: NopeekError, place: string): Promise<void> {
    const { code, reason, step, column } = error;
    const message =
      code === "FILE" ? reason : `${place}: ${new NopeekError(code, reason, { step, column }).message}`;
    this.badCount++;
    say(`nopeek: ${message}`);
    if (this.emptyRow) return this.write(reader, this.emptyRow);
    return print(`${JSON.stringify({ $error: { code, line: this.line, message } })}\n`);
  }

  /** Each line of JSON may have its own keys, which come out again. */
  private write({ format, passing }: LineReader, frame: Frame): Promise<void> {
    const names = format === "jsonl" ? JSON.stringify(frame.names) : "";
    if (this.output?.names !== names) {
      const writing = { format, rawText: this.flags.rawText ?? false, notify: say };
      this.output = { names, writer: new TableWriter(STANDARD_STREAM, writing) };
    }
    return this.output.writer.write(frame, passing.originalsOf(frame));
  }

  private checkLimits(): void {
    for (const { size } of executorOf(this.feature).dataflow?.partitions ?? [])
      checkGroupCount(size, INPUT_NAME);
    checkMemory(INPUT_NAME);
  }
}
