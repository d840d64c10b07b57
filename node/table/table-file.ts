import { NopeekError } from "../../index.js";
import type { StoredType } from "../../src/frame/stored.js";
import { TimeZone } from "../../src/time/zone.js";
import { show } from "../../src/wording.js";
import type { Objection } from "../columns/decision.js";
import type { FileForms } from "../columns/forms.js";
import { fold, INDEX_KEY } from "../columns/names.js";
import { type ColumnPlan, type Needs, planColumns } from "../columns/plan.js";
import { ColumnSurvey, RowNumbering } from "../columns/survey.js";
import { changedFile, type Source } from "../disk/source.js";
import { fileError, type Notify } from "../faults.js";
import { openRawTable } from "../formats/choose.js";
import type { RawTable } from "../formats/format.js";
import { openUnzipped } from "../formats/unzip.js";
import { checkColumnCount, checkMemory } from "../limits.js";
import type { Batch } from "./batch.js";
import { Converter } from "./convert.js";
import { KeptBatches } from "./kept-batches.js";
import { withMissingValues } from "./mask.js";
import { type FormOptions, toDateFormat, toDelimiter } from "./options.js";
import { type JoinedTime, joinTime } from "./time-from.js";

/** What a joined time is called where nothing names it. */
const JOINED_NAME = "time";
const TOTAL = /^(?:grand )?totals?:?$/i;

export interface Reader {
  readonly options: FormOptions;
  /** The columns that hold times, in any letter case. */
  readonly timeNames: readonly string[];
  readonly earlier?: FileForms | undefined;
  readonly notify: Notify;
  /** Whether the text of the cells will be asked for, to write them as they came in. */
  readonly keepsSpelling?: boolean;
  /** Told what fraction of the file the first pass has read. */
  readonly onProgress?: (share: number) => void;
}

type Origin = Pick<Source, "name" | "progress" | "close">;

/** A file whose every cell has been looked at once, so that its columns can be read in their right forms. */
export class TableFile {
  rowCount = 0;
  private readonly surveys = new Map<string, ColumnSurvey>();
  private readonly kept: KeptBatches;
  private readonly converter: Converter;
  private readonly zone: TimeZone | undefined;
  private readonly timezone: string | undefined;

  private constructor(
    private readonly source: Origin,
    private readonly raw: RawTable,
    private readonly reader: Reader,
    private readonly joined: JoinedTime | undefined,
  ) {
    this.timezone = reader.options.timezone ?? reader.earlier?.timezone;
    this.zone = this.timezone === undefined ? undefined : TimeZone.named(this.timezone);
    this.kept = new KeptBatches(reader.keepsSpelling ?? false);
    this.converter = new Converter({
      raw,
      zone: this.zone,
      fault: (column, objection) => this.fault(column, objection),
    });
  }

  /** The caller must `close` it. */
  static async open(path: string, given: Reader): Promise<TableFile> {
    const reader = { ...given, notify: onlyOnce(given.notify) };
    const { options, earlier, notify } = reader;
    const source = await openUnzipped(path);
    try {
      const written = await openRawTable(source, options.format, {
        encoding: { stated: options.encoding, earlier: earlier?.encoding },
        header: { fileName: source.name, stated: options.names, earlier: earlier?.names },
        delimiter: toDelimiter(options.delimiter),
        likelyDelimiter: earlier?.delimiter,
        sheet: options.sheet,
        notify,
      });
      return await TableFile.over(source, written, reader);
    } catch (error) {
      source.close();
      throw error;
    }
  }

  /** A table that has been found already. */
  static async over(source: Origin, written: RawTable, reader: Reader): Promise<TableFile> {
    const { options, earlier } = reader;
    const missingValues = missingValuesOf(reader);
    const raw = missingValues ? withMissingValues(written, missingValues) : written;
    const timeFrom = options.timeFrom
      ? { ...earlier?.timeFrom, columns: options.timeFrom }
      : earlier?.timeFrom;
    const [timeName = JOINED_NAME] = reader.timeNames;
    const joined = timeFrom && (await joinTime(raw, timeFrom, timeName, source.name, reader.notify));
    const file = new TableFile(source, joined?.raw ?? raw, reader, joined);
    await file.survey();
    return file;
  }

  get name(): string {
    return this.source.name;
  }

  plan(needs: Needs, notify: Notify = this.reader.notify): ColumnPlan[] {
    const { options, earlier } = this.reader;
    return planColumns(this.surveys, needs, {
      decimal: options.decimal,
      dateFormat: toDateFormat(options.dateFormat),
      zone: this.zone,
      partKeys: this.joined?.partKeys ?? [],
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
    const timeFrom = this.joined && { ...this.joined.timeFrom, columns: [...this.joined.timeFrom.columns] };
    const missingValues = missingValuesOf(this.reader);
    return {
      delimiter,
      encoding,
      timezone: this.timezone,
      names: givenNames?.slice(),
      timeFrom,
      missingValues,
      columns,
    };
  }

  /** The types that the columns have in the file, by their names, where its format has any. */
  async storedTypes(plans: readonly ColumnPlan[]): Promise<Map<string, StoredType>> {
    const types = await this.raw.storedTypes?.();
    return new Map(
      plans.flatMap(({ key, name }) => {
        const type = types?.get(key);
        return type && type.kind !== "other" ? [[name, type]] : [];
      }),
    );
  }

  /** The rows in the file's order, in pieces of any size. There is at least one piece. */
  async *batches(plans: readonly ColumnPlan[]): AsyncGenerator<Batch> {
    let rowCount = 0;
    for await (const raw of this.rawBatches(plans)) {
      rowCount += raw.length;
      checkMemory(this.name);
      yield await this.converter.convert(raw, plans);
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
    const earlierFormats = new Map(
      earlier?.columns.flatMap(({ name, dateFormat }) => (dateFormat ? [[fold(name), dateFormat]] : [])),
    );
    const start = (key: string): ColumnSurvey => {
      const rules = {
        isWanted: wanted.has(fold(key)),
        stated,
        earlier: earlierFormats.get(fold(key)),
        knowsZone: this.timezone !== undefined,
      };
      const survey = new ColumnSurvey(this.name, rules, key === INDEX_KEY ? new RowNumbering() : undefined);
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
      ({ key, takesValues, takeOriginal }) =>
        (!takesValues || takeOriginal) && this.surveys.get(key)?.hasNumerals,
    );
    const kept = needsSpelling && !this.kept.keepsSpelling ? undefined : this.kept.all;
    return kept ?? this.raw.batches(new Set(plans.map(({ key }) => key)));
  }

  private fault(column: string, { spot, reason }: Objection): NopeekError {
    return fileError(this.placeOf(spot.line), `column ${show(column)}: ${show(spot.text)} ${reason}`);
  }

  private placeOf(line: number | undefined): string {
    return line === undefined ? this.name : `${this.name}, ${this.raw.unit} ${line}`;
  }
}

function missingValuesOf({ options, earlier }: Reader): string[] | undefined {
  return options.missingValues?.map(String) ?? earlier?.missingValues;
}

/** Each pass over a file meets the same things. */
export function onlyOnce(notify: Notify): Notify {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) notify(message);
    said.add(message);
  };
}
