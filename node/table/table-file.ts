import { NopeekError } from "../../index.js";
import { TimeZone } from "../../src/time/zone.js";
import { show } from "../../src/wording.js";
import { type RawBatch, ValueCells } from "../cells/cells.js";
import { Objection } from "../columns/decision.js";
import type { FileForms } from "../columns/forms.js";
import { fold } from "../columns/names.js";
import { type ColumnPlan, type Needs, planColumns } from "../columns/plan.js";
import { ColumnSurvey } from "../columns/survey.js";
import { changedFile, type Source } from "../disk/source.js";
import { fileError, type Notify } from "../faults.js";
import { openRawTable } from "../formats/choose.js";
import type { RawTable } from "../formats/format.js";
import { openUnzipped } from "../formats/unzip.js";
import { checkColumnCount, checkMemory } from "../limits.js";
import { Batch } from "./batch.js";
import { KeptBatches } from "./kept-batches.js";
import { type FormOptions, toDateFormat, toDelimiter } from "./options.js";

const TOTAL = /^(?:grand )?totals?:?$/i;

export interface Reader {
  readonly options: FormOptions;
  /** The columns that hold times, in any letter case. */
  readonly timeNames: readonly string[];
  readonly earlier?: FileForms | undefined;
  readonly notify: Notify;
  /** Told what share of the file the first pass has read. */
  readonly onProgress?: (share: number) => void;
}

/** A file whose every cell has been looked at once, so that its columns can be read in their right forms. */
export class TableFile {
  rowCount = 0;
  private readonly surveys = new Map<string, ColumnSurvey>();
  private readonly kept = new KeptBatches();
  private readonly timezone: string | undefined;

  private constructor(
    private readonly source: Source,
    private readonly raw: RawTable,
    private readonly reader: Reader,
  ) {
    this.timezone = reader.options.timezone ?? reader.earlier?.timezone;
  }

  /** The caller must `close` it. */
  static async open(path: string, given: Reader): Promise<TableFile> {
    const reader = { ...given, notify: onlyOnce(given.notify) };
    const { options, earlier, notify } = reader;
    const source = await openUnzipped(path);
    try {
      const raw = await openRawTable(source, options.format, {
        encoding: { stated: options.encoding, earlier: earlier?.encoding },
        header: { fileName: source.name, stated: options.names, earlier: earlier?.names },
        delimiter: toDelimiter(options.delimiter),
        likelyDelimiter: earlier?.delimiter,
        sheet: options.sheet,
        notify,
      });
      const file = new TableFile(source, raw, reader);
      await file.survey();
      return file;
    } catch (error) {
      source.close();
      throw error;
    }
  }

  get name(): string {
    return this.source.name;
  }

  plan(needs: Needs): ColumnPlan[] {
    const { options, earlier, notify } = this.reader;
    return planColumns(this.surveys, needs, {
      decimal: options.decimal,
      dateFormat: toDateFormat(options.dateFormat),
      zone: this.timezone === undefined ? undefined : TimeZone.named(this.timezone),
      delimiter: this.raw.delimiter,
      earlier,
      notify: (column, notice) => notify(`${this.name}: column ${show(column)} ${notice}`),
      fault: (column, objection) => this.fault(column, objection),
    });
  }

  formsOf(plans: readonly ColumnPlan[]): FileForms {
    const { delimiter, givenNames } = this.raw;
    const columns = plans.map(({ name, form }) => ({ name, ...form }));
    const { encoding } = this.reader.options;
    return { delimiter, encoding, timezone: this.timezone, names: givenNames?.slice(), columns };
  }

  /** The rows in the file's order, in pieces of any size. There is at least one piece. */
  async *batches(plans: readonly ColumnPlan[]): AsyncGenerator<Batch> {
    let rowCount = 0;
    for await (const raw of this.rawBatches(plans)) {
      rowCount += raw.length;
      checkMemory(this.name);
      yield this.convert(raw, plans);
    }
    if (rowCount !== this.rowCount) throw changedFile(this.name);
  }

  /** Does some work on a batch. Its errors name the file, and the line in place of the row. */
  locating<Result>(batch: Pick<Batch, "lines">, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw this.located(batch, error);
    }
  }

  /** The error that `locating` makes of one from the work on a batch. */
  located({ lines }: Pick<Batch, "lines">, error: unknown): unknown {
    if (!(error instanceof NopeekError) || error.code === "FILE" || error.code === "WORKERS") return error;
    const { code, reason, step, column, row } = error;
    const { message } = new NopeekError(code, reason, { step, column });
    return fileError(this.placeOf(row === undefined ? undefined : lines[row]), message, error);
  }

  close(): void {
    this.source.close();
  }

  private async survey(): Promise<void> {
    const { options, timeNames, earlier, notify, onProgress } = this.reader;
    const stated = toDateFormat(options.dateFormat);
    const wanted = new Set(timeNames.map(fold));
    const earlierFormats = new Map(earlier?.columns.map(({ name, dateFormat }) => [fold(name), dateFormat]));
    const start = (key: string): ColumnSurvey => {
      const rules = {
        isWanted: wanted.has(fold(key)),
        stated,
        earlier: earlierFormats.get(fold(key)),
        knowsZone: this.timezone !== undefined,
      };
      const survey = new ColumnSurvey(this.name, rules);
      checkColumnCount(this.surveys.set(key, survey).size, this.name);
      return survey;
    };

    let lastLabel = "";
    for await (const batch of this.raw.batches()) {
      const { length, columns, lines } = batch;
      for (const [key, cells] of columns) (this.surveys.get(key) ?? start(key)).add(cells, lines);
      const [firstColumn] = columns.values();
      if (length > 0) lastLabel = firstColumn?.textAt(length - 1) ?? "";
      this.rowCount += length;
      this.kept.add(batch, this.source.progress);
      onProgress?.(this.source.progress);
    }
    if (TOTAL.test(lastLabel))
      notify(`${this.name}: its last row starts with ${show(lastLabel)}. If it holds totals, remove it.`);
  }

  private rawBatches(plans: readonly ColumnPlan[]): ReturnType<RawTable["batches"]> {
    const needsSpelling = plans.some(
      ({ key, takesValues }) => !takesValues && this.surveys.get(key)?.hasNumerals,
    );
    const kept = needsSpelling ? undefined : this.kept.all;
    return kept ?? this.raw.batches(new Set(plans.map(({ key }) => key)));
  }

  private convert({ length, columns, lines }: RawBatch, plans: readonly ColumnPlan[]): Batch {
    const converted = plans.map(({ key, name, convert }) => {
      const cells = columns.get(key) ?? new ValueCells(new Array(length));
      const refuse = (row: number, reason: string): Error =>
        this.fault(name, new Objection({ text: cells.textAt(row), line: lines[row] }, reason));
      return [name, convert(cells, refuse)] as const;
    });
    return new Batch(new Map(converted), lines instanceof Float64Array ? lines : Float64Array.from(lines));
  }

  private fault(column: string, { spot, reason }: Objection): NopeekError {
    return fileError(this.placeOf(spot.line), `column ${show(column)}: ${show(spot.text)} ${reason}`);
  }

  private placeOf(line: number | undefined): string {
    return line === undefined ? this.name : `${this.name}, ${this.raw.unit} ${line}`;
  }
}

/** Each pass over a file meets the same things. */
function onlyOnce(notify: Notify): Notify {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) notify(message);
    said.add(message);
  };
}
