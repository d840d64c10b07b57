import { NopeekError } from "../../index.js";
import { readNumber } from "../cells/number.js";
import { fileError } from "../faults.js";
import { HEAD_ROWS, kindOfCell } from "./header.js";
import { Splitter } from "./split.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** Quoted in no file, so that it leaves every line in one piece. */
const NO_DELIMITER = "\uffff";

interface Trial {
  readonly delimiter: string;
  /** The rows that have the usual number of cells. */
  readonly evenRows: number;
  /** The fraction of cells that are numbers or dates. */
  readonly dataShare: number;
}

/** The delimiter that cuts the first rows most evenly. `preferred` breaks a tie. */
export function findDelimiter(
  head: string,
  isLast: boolean,
  fileName: string,
  preferred: string | undefined,
): string {
  const bytes = Buffer.from(head);
  const rowsBy = (delimiter: string): string[][] => trySplit(bytes, isLast, fileName, delimiter);
  const trials = DELIMITERS.flatMap((delimiter) =>
    head.includes(delimiter) ? judge(delimiter, rowsBy(delimiter)) : [],
  );
  if (trials.length === 0) return ",";
  if (isOneColumnOfNumbers(rowsBy(NO_DELIMITER))) return NO_DELIMITER;

  trials.sort((a, b) => b.evenRows - a.evenRows || b.dataShare - a.dataShare);
  const [best] = trials;
  const equals = trials.filter(
    (trial) => trial.evenRows === best.evenRows && trial.dataShare === best.dataShare,
  );
  if (equals.length === 1) return best.delimiter;
  if (preferred !== undefined && equals.some(({ delimiter }) => delimiter === preferred)) return preferred;
  const choices = equals.map(({ delimiter }) => JSON.stringify(delimiter)).join(" or ");
  throw fileError(fileName, `its cells could be separated by ${choices}. Say which with --delimiter.`);
}

/** The rows up to the first that cannot be split, so that the right delimiter is found for a faulty file too. */
function trySplit(bytes: Buffer, isLast: boolean, fileName: string, delimiter: string): string[][] {
  for (let mostRecords = HEAD_ROWS; mostRecords > 0; mostRecords >>= 1) {
    try {
      const records = new Splitter(fileName, delimiter).split({ bytes, firstLine: 1, isLast, mostRecords });
      return records.filled().map((record) => records.textsOf(record));
    } catch (error) {
      if (!(error instanceof NopeekError)) throw error;
    }
  }
  return [];
}

function judge(delimiter: string, rows: readonly string[][]): Trial[] {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  const evenRows = Math.max(0, ...counts.values());
  if (evenRows === 0 || (evenRows === 1 && rows[0].length === 1)) return [];
  const cells = rows.flat();
  const dataShare =
    cells.filter((cell) => kindOfCell(cell) === "number" || kindOfCell(cell) === "date").length /
    cells.length;
  return [{ delimiter, evenRows, dataShare }];
}

/** One name above numbers such as `1,5`, whose commas separate nothing. */
function isOneColumnOfNumbers([header, ...rows]: readonly string[][]): boolean {
  if (!header || DELIMITERS.some((delimiter) => header[0].includes(delimiter))) return false;
  const isNumber = ([cell]: string[]): boolean =>
    !Number.isNaN(readNumber(cell, ",")) || kindOfCell(cell) !== "word";
  return rows.length > 0 && kindOfCell(header[0]) === "word" && rows.every(isNumber);
}
