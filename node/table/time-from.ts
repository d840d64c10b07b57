// Joins a time that is spread over several columns, as MetaTrader and many loggers write it.
import { missingColumn } from "../../src/frame/patterns.js";
import { type StoredType, splitSeconds } from "../../src/frame/stored.js";
import { show } from "../../src/wording.js";
import { type Cells, type RawBatch, ValueCells } from "../cells/cells.js";
import { isMissingMark } from "../cells/number.js";
import { clockText, MIDNIGHT } from "../cells/stamp.js";
import { fold, matchNames } from "../columns/names.js";
import { fileError, type Notify } from "../faults.js";
import type { RawTable } from "../formats/format.js";

const BYTES_PER_TIME = 64;
const WHOLE = /^(\d+)(?:\.0+)?$/;
const MONTH_NAME = /^(?:month|mon|mo)$/i;

export interface TimeFrom {
  /** A date and a time of day; or a year and a month, and then any of the day, hour, minute and second. */
  readonly columns: readonly string[];
  /** Of times of day that are numbers: 2 for hours, 4 for HHMM and 6 for HHMMSS. Their leading zeros may be gone. */
  readonly clockDigits?: number | undefined;
}

export interface JoinedTime {
  readonly raw: RawTable;
  readonly timeFrom: TimeFrom;
  /** The keys of the parts that stay in the table. */
  readonly partKeys: readonly string[];
}

/** The table with the joined time as its first column, `name`. It replaces a part of exactly that name. */
export async function joinTime(
  raw: RawTable,
  given: TimeFrom,
  name: string,
  fileName: string,
  notify: Notify,
): Promise<JoinedTime> {
  const { present, keys, clockDigits } = await findParts(raw, given, fileName);
  if (present.some((key) => fold(key) === fold(name) && !keys.includes(key)))
    throw fileError(
      fileName,
      `--time-from makes the column ${show(name)}, but there is one already. Rename either.`,
    );
  if (keys.includes(name))
    notify(
      `${fileName}: the joined time replaces the column ${show(name)}. To keep both, give the time another name.`,
    );
  const types = await raw.storedTypes?.();

  // Two numbers could also be a year and a week or quarter, so only the name tells a month.
  const firstDay = keys.length === 2 && MONTH_NAME.test(keys[1]) ? ["1"] : [];
  const join = (batch: RawBatch): RawBatch => {
    const parts = keys.map((key) => batch.columns.get(key));
    const times = Array.from({ length: batch.length }, (_, row) =>
      joinParts(
        parts.map((cells, at) => partText(cells?.textAt(row) ?? "", types?.get(keys[at]))),
        firstDay,
        clockDigits,
      ),
    );
    const columns = new Map<string, Cells>([
      [name, new ValueCells(times, { declaresText: false, holdsStamps: true })],
    ]);
    for (const [key, cells] of batch.columns) if (key !== name) columns.set(key, cells);
    const { detach } = batch;
    return {
      ...batch,
      columns,
      detach: detach && ((keeps) => detach(keeps) + BYTES_PER_TIME * batch.length),
    };
  };
  async function* batches(wanted?: ReadonlySet<string>): AsyncGenerator<RawBatch> {
    for await (const batch of raw.batches(wanted && new Set([...wanted, ...keys]))) yield join(batch);
  }
  return {
    raw: { ...raw, batches },
    timeFrom: { columns: given.columns, clockDigits },
    partKeys: keys.filter((key) => key !== name),
  };
}

async function findParts(
  raw: RawTable,
  { columns, clockDigits: earlierDigits = 0 }: TimeFrom,
  fileName: string,
): Promise<{ present: string[]; keys: string[]; clockDigits: number }> {
  const present = new Set<string>();
  const keyOf = (column: string): string | undefined => [...matchNames([...present], [column]).keys()][0];
  let digits = earlierDigits;
  for await (const batch of raw.batches()) {
    for (const key of batch.columns.keys()) present.add(key);
    const clocks = columns.length === 2 ? batch.columns.get(keyOf(columns[1]) ?? "") : undefined;
    for (let row = 0; clocks && row < batch.length; row++)
      digits = Math.max(digits, WHOLE.exec(clocks.textAt(row))?.[1].length ?? 0);
  }
  const keys = columns.map((column) => {
    const key = keyOf(column);
    if (key === undefined)
      throw fileError(fileName, `--time-from: ${missingColumn(column, [...present]).message}`);
    return key;
  });
  return { present: [...present], keys, clockDigits: digits + (digits % 2) };
}

/** A stored duration is a count of its unit since midnight, not the digits of a clock. */
function partText(text: string, type: StoredType | undefined): string {
  if (type?.kind !== "duration" || text === "") return text;
  const [seconds, microseconds] = splitSeconds(BigInt(text), type.unit);
  return clockText(1e6 * seconds + microseconds);
}

/** Parts that make no time are joined all the same, so that the error shows them. */
function joinParts(written: readonly string[], implied: readonly string[], clockDigits: number): string {
  if (written.every(isMissingMark)) return "";
  const parts = [...written, ...implied].map((part) =>
    isMissingMark(part) ? "?" : (WHOLE.exec(part)?.[1] ?? part),
  );
  if (parts.length === 2) return `${parts[0].replace(MIDNIGHT, "")} ${clockOf(parts[1], clockDigits)}`;
  const [year, month, day, ...clock] = parts.map((part) => part.padStart(2, "0"));
  const date = `${year}-${month}-${day}`;
  if (clock.length === 0) return date;
  return `${date} ${clock.length > 1 ? clock.join(":") : clockOf(clock[0], 2)}`;
}

function clockOf(text: string, digits: number): string {
  if (!/^\d+$/.test(text)) return text;
  const pairs = text.padStart(digits, "0").match(/\d\d?/g) ?? [];
  return pairs.length === 1 ? `${pairs[0]}:00` : pairs.join(":");
}
