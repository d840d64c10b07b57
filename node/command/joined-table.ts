// Reads the table of a join as the data is read, from a file or from the pipeline file itself.
import { type Data, Frame } from "../../index.js";
import { toTable } from "../../src/frame/frame.js";
import { toPlainColumns } from "../../src/frame/plain.js";
import type { TimeOptions } from "../../src/time/clock.js";
import { TimeZone } from "../../src/time/zone.js";
import { show } from "../../src/wording.js";
import { findName } from "../../transformers/joins/join-keys.js";
import { rowNumbers, ValueCells } from "../cells/cells.js";
import { decideTime } from "../columns/decide-time.js";
import { Objection } from "../columns/decision.js";
import type { Role } from "../columns/plan.js";
import { ColumnSurvey } from "../columns/survey.js";
import { fileError } from "../faults.js";
import { type FormOptions, toDateFormat } from "../table/options.js";
import { collect } from "../table/order.js";
import { TableFile } from "../table/table-file.js";
import { say } from "./output.js";

/** What a join reads from its table. */
export interface TableNeeds extends TimeOptions {
  /** Undefined for a `Lookup`. */
  readonly time: string | undefined;
  readonly keys: readonly string[];
  /** Further columns that must stay text. */
  readonly text?: readonly string[];
  readonly measuresTime: boolean;
}

/** The flags that say which file the data is, rather than how it is written, are left out. */
export async function readJoinedFile(path: string, given: FormOptions, needs: TableNeeds): Promise<Frame> {
  const { time, keys, text = [], timeZone, timeUnit, measuresTime } = needs;
  const timeNames = time === undefined ? [] : [time];
  const roles = new Map<string, Role>([
    ...[...keys, ...text].map((name) => [name, "label"] as const),
    ...timeNames.map((name) => [name, "time"] as const),
  ]);
  const read = async (timeFrom: FormOptions["timeFrom"]): Promise<Frame> => {
    const dateFormat = given.dateFormat ?? timeUnit;
    const options = { ...given, format: undefined, names: undefined, sheet: undefined, timeFrom, dateFormat };
    const file = await TableFile.open(path, { options, timeNames, notify: say });
    try {
      const zoned = timeZone === undefined ? undefined : "all";
      const plans = file.plan({ roles, spellings: timeNames, groupBy: keys, measuresTime, zoned });
      return (await collect(file.batches(plans))).toFrame();
    } finally {
      file.close();
    }
  };
  const table = await read(undefined);
  return time !== undefined && given.timeFrom && !table.names.includes(time) ? read(given.timeFrom) : table;
}

/** A table that stands in the pipeline file, with its times converted as a file's would be. */
export function readInlineTable(data: Data, options: FormOptions, needs: TableNeeds, place: string): Data {
  const columns = toPlainColumns(toTable(data));
  const name = needs.time === undefined ? undefined : findName(needs.time, Object.keys(columns));
  if (name === undefined || columns[name].length === 0) return data;
  const cells = new ValueCells(columns[name], { declaresText: false });
  const stated = toDateFormat(options.dateFormat ?? needs.timeUnit);
  const zone = options.timezone === undefined ? undefined : TimeZone.named(options.timezone);
  const survey = new ColumnSurvey(place, {
    isWanted: true,
    stated,
    earlier: undefined,
    knowsZone: zone !== undefined,
  });
  survey.add(cells, rowNumbers(0, cells.length));
  const refuse = (row: number, reason: string): Error =>
    fileError(
      `${place}, row ${row + 1} of the joined table`,
      `column ${show(name)}: ${show(cells.textAt(row))} ${reason}`,
    );

  const zoned = needs.timeZone === undefined ? undefined : "all";
  const decision = decideTime(survey.times, {
    stated,
    earlier: undefined,
    zone,
    measuresTime: needs.measuresTime,
    zoned,
  });
  if (decision instanceof Objection) throw refuse(decision.spot.line - 1, decision.reason);
  // Nobody writes spreadsheet serials into JSON unasked, but counts of that size are common.
  if (decision.form.dateFormat === "serial" && stated === undefined) return data;
  const isSecondPass = (row: number): never => {
    throw refuse(row, "is ambiguous in that --timezone: it came twice. Write it with its offset.");
  };
  return Frame.from({
    ...columns,
    [name]: decision.convert(cells, { refuse, isSecondPass, isLenient: false }),
  });
}
