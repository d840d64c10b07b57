import readWorkbook from "read-excel-file/universal";
import { listNames } from "../../src/wording.js";
import { IsoWriter } from "../cells/stamp.js";
import type { Source } from "../disk/source.js";
import { damagedFile, fileError } from "../faults.js";

import type { Layout, RawTable } from "./format.js";
import { sheetTable } from "./grid.js";
import { checkWorkbookBytes, checkWorkbookSize } from "./workbook-size.js";

export async function openXlsx(source: Source, { sheet: wanted, header, notify }: Layout): Promise<RawTable> {
  const sheets = await readSheets(source);
  const names = listNames(sheets.map(({ sheet }) => sheet));
  const filled = sheets.filter(({ data }) => data.length > 0);
  // A sheet of notes often comes first.
  const table = filled.find(({ data }) => data.length > 1 && data[0].length > 1);
  const chosen =
    wanted === undefined ? (table ?? filled[0] ?? sheets[0]) : sheets.find(({ sheet }) => sheet === wanted);
  if (!chosen) throw fileError(source.name, `it has no sheet "${wanted}". It has: ${names}.`);
  if (wanted === undefined && filled.length > 1)
    notify(`${source.name}: reading the sheet "${chosen.sheet}" of ${names}. Choose another with --sheet.`);

  const writer = new IsoWriter();
  const stampColumns = new Set<number>();
  const toValue = (value: unknown, position: number): unknown => {
    if (!(value instanceof Date)) return value;
    stampColumns.add(position);
    // The library rounds a serial down, which can leave 09:30 at 09:29:59.999.
    return writer.stampText(value.getTime() + (value.getUTCMilliseconds() === 999 ? 1 : 0), "");
  };
  return sheetTable(
    chosen.data.map((row) => row.map(toValue)),
    header,
    stampColumns,
  );
}

async function readSheets(source: Source): Promise<{ sheet: string; data: unknown[][] }[]> {
  checkWorkbookBytes(source.size, source.name);
  try {
    const zip = source.read(0);
    checkWorkbookSize(zip, source.name);
    return await readWorkbook(zip.buffer);
  } catch (error) {
    throw damagedFile(source.name, "an xlsx workbook", error);
  }
}
