import type { Feature } from "../../index.js";
import type { RawBatch } from "../cells/cells.js";
import type { FileForms } from "../columns/forms.js";
import { columnKeys } from "../columns/names.js";
import type { Needs } from "../columns/plan.js";
import { fileError } from "../faults.js";
import { DataRows } from "../formats/data-rows.js";
import { jsonLine } from "../formats/read-json.js";
import type { Batch } from "../table/batch.js";
import { toDelimiter } from "../table/options.js";
import { collect } from "../table/order.js";
import { onlyOnce, type Reader, TableFile } from "../table/table-file.js";
import { findDelimiter } from "../text/delimiter.js";
import { Splitter } from "../text/split.js";
import { formOptions, type InputFlags } from "./flags.js";
import { needsOf, timeNamesOf, withTimeUnit } from "./needs.js";
import { say } from "./output.js";
import { Passing } from "./passing.js";

export const INPUT_NAME = "standard input";

const NO_SOURCE = { name: INPUT_NAME, progress: 1, close: (): void => {} };

interface Csv {
  readonly delimiter: string;
  readonly splitter: Splitter;
  readonly rows: DataRows;
}

/** Reads each line as `transform` would read a file of that one row, so that no answer depends on its neighbours. */
export class LineReader {
  readonly format: "csv" | "jsonl";
  readonly passing: Passing;
  /** Whether the first line named the columns, and is no row. */
  readonly hasHeader: boolean = false;
  private readonly csv: Csv | undefined;
  private readonly reader: Reader;
  private readonly needs: Needs;

  constructor(firstLine: string, feature: Feature, forms: FileForms | undefined, flags: InputFlags) {
    const options = withTimeUnit(formOptions(flags), feature);
    const isJson = options.format === undefined ? /^\s*[{[]/.test(firstLine) : options.format === "jsonl";
    this.format = isJson ? "jsonl" : "csv";
    this.passing = new Passing(feature, this.format);
    const { keeping } = this.passing;
    const timeNames = timeNamesOf(feature);
    const earlier = forms ?? libraryForms(timeNames);
    this.reader = { options, timeNames, earlier, keepsSpelling: keeping === "text", notify: onlyOnce(say) };
    this.needs = { ...needsOf(feature), keeping };
    if (isJson) return;

    const likely = options.format === "tsv" ? "\t" : earlier.delimiter;
    const delimiter = toDelimiter(options.delimiter) ?? findDelimiter(firstLine, true, INPUT_NAME, likely);
    const splitter = new Splitter(INPUT_NAME, delimiter);
    const first = splitter.split({ bytes: Buffer.from(firstLine), firstLine: 1, isLast: true }).textsOf(0);
    const given = options.names ?? earlier.names;
    this.hasHeader = !given || given.every((name, at) => name === first[at]);
    const keys = columnKeys(given ?? first, INPUT_NAME);
    const grid = { delimiter, skippedBytes: 0, firstDataLine: 0, keys, width: keys.length };
    this.csv = { delimiter, splitter, rows: new DataRows(INPUT_NAME, grid, undefined) };
  }

  /** A batch of one row. */
  async read(text: string, line: number): Promise<Batch> {
    const raw = this.split(text, line);
    if (raw.length !== 1) throw fileError(`${INPUT_NAME}, line ${line}`, "it does not hold one row.");
    return this.convert(raw);
  }

  /** The columns of a CSV stream, without rows. */
  columns(): Promise<Batch> {
    return this.convert(this.split("", 1));
  }

  private split(text: string, line: number): RawBatch {
    const { csv } = this;
    if (!csv) return jsonLine(text, line, INPUT_NAME);
    return csv.rows.toBatch(csv.splitter.split({ bytes: Buffer.from(text), firstLine: line, isLast: true }));
  }

  private async convert(batch: RawBatch): Promise<Batch> {
    const raw = { unit: "line", delimiter: this.csv?.delimiter, batches: () => [batch] } as const;
    const file = await TableFile.over(NO_SOURCE, raw, this.reader);
    return collect(file.batches(file.plan(this.needs)));
  }
}

/** A state that the library saved takes times that are numbers as they are: one row is too little to guess a unit by. */
export function libraryForms(timeNames: readonly string[]): FileForms {
  return { columns: timeNames.map((name) => ({ name, kind: "number", dateFormat: "count" })) };
}
