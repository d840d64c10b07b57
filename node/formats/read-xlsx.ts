import { listNames } from "../../src/wording.js";
import type { Source } from "../disk/source.js";
import { counted, damagedFile, fileError } from "../faults.js";
import type { Layout, RawTable } from "./format.js";
import { sheetTable } from "./grid.js";
import { Parts } from "./xlsx/parts.js";
import { type Addresses, SheetCells } from "./xlsx/sheet-cells.js";
import { readWorkbook, type Sheet } from "./xlsx/workbook.js";

export async function openXlsx(source: Source, layout: Layout): Promise<RawTable> {
  const { rows, stampColumns, uncalculated, doubtfulZeros } = await readChosenSheet(source, layout).catch(
    (error: unknown) => {
      throw damagedFile(source.name, "an xlsx workbook", error);
    },
  );
  const report = ({ first, count }: Addresses, fault: string): void => {
    if (count === 0) return;
    const others = count > 1 ? ` The same goes for ${counted(count - 1, "other cell")}.` : "";
    layout.notify(
      `${source.name}: the formula in cell ${first} ${fault}.${others} Recalculate the workbook in a spreadsheet, and save it.`,
    );
  };
  report(uncalculated, "has no saved result, and is read as missing");
  report(doubtfulZeros, "is read as 0, but may never have been calculated");
  return sheetTable(rows, layout.header, stampColumns);
}

async function readChosenSheet(source: Source, { sheet: wanted, notify }: Layout): Promise<SheetCells> {
  const parts = new Parts(source);
  const workbook = await readWorkbook(parts);
  const names = listNames(workbook.sheets.map(({ name }) => name));
  const read = async ({ path }: Sheet, isGlance = false): Promise<SheetCells> => {
    const cells = new SheetCells(workbook, source.name, isGlance);
    await parts.visit(path, cells);
    return cells;
  };
  if (wanted !== undefined) {
    const sheet = workbook.sheets.find(({ name }) => name === wanted);
    if (!sheet) throw fileError(source.name, `it has no sheet "${wanted}". It has: ${names}.`);
    return read(sheet);
  }

  const filled: Sheet[] = [];
  for (const sheet of workbook.sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden)))
    if ((await read(sheet, true)).width > 0) filled.push(sheet);
  if (filled.length === 0) return new SheetCells(workbook, source.name);
  if (filled.length === 1) return read(filled[0]);
  const choose = ({ name }: Sheet, cells: SheetCells): SheetCells => {
    notify(`${source.name}: reading the sheet "${name}" of ${names}. Choose another with --sheet.`);
    return cells;
  };
  // A sheet of notes often comes first.
  for (const sheet of filled) {
    const cells = await read(sheet);
    if (cells.rows.length > 1 && cells.width > 1) return choose(sheet, cells);
  }
  return choose(filled[0], await read(filled[0]));
}
