// Tables that are held whole, as columns or as rows of values.
import { type RawBatch, rowNumbers, ValueCells } from "../cells/cells.js";
import { columnKeys } from "../columns/names.js";
import { counted, fileError } from "../faults.js";
import { findHeader, HEAD_ROWS, type HeaderRules } from "../text/header.js";
import { pieces, type RawTable } from "./format.js";

interface ValueColumn {
  readonly key: string;
  readonly values: { slice(start: number, end: number): ArrayLike<unknown> };
}

export function* columnBatches(columns: readonly ValueColumn[], length: number): Generator<RawBatch> {
  for (const [start, end] of pieces(length, columns.length)) {
    const cells = columns.map(
      (column) => [column.key, new ValueCells(column.values.slice(start, end))] as const,
    );
    yield { length: end - start, columns: new Map(cells), lines: rowNumbers(start, end - start) };
  }
}

/** A sheet, whose header is found as in a text file. `stampColumns` are the positions that hold times. */
export function sheetTable(
  sheet: readonly (readonly unknown[])[],
  rules: HeaderRules,
  stampColumns: ReadonlySet<number> = new Set(),
): RawTable {
  const textOf = (value: unknown): string => String(value ?? "").trim();
  const filled = sheet.flatMap((row, at) => (row.some((value) => textOf(value) !== "") ? [at] : []));
  const margin = filled.reduce(
    (least, at) =>
      Math.min(
        least,
        sheet[at].findIndex((value) => textOf(value) !== ""),
      ),
    Number.POSITIVE_INFINITY,
  );
  const head = filled.slice(0, HEAD_ROWS).map((at) => Array.from(sheet[at].slice(margin), textOf));
  const { names, rowCount, isGiven } = findHeader(head, rules);
  const data = filled.slice(rowCount);
  const tooLong = data.find((at) =>
    sheet[at].slice(margin + names.length).some((value) => textOf(value) !== ""),
  );
  if (tooLong !== undefined) {
    throw fileError(
      `${rules.fileName}, row ${tooLong + 1}`,
      `it has more than the header's ${counted(names.length, "cell")}.`,
    );
  }
  const columns = columnKeys(names, rules.fileName).map((key, position) => {
    const values = data.map((at) => sheet[at][margin + position]);
    return [
      key,
      new ValueCells(values, { declaresText: false, holdsStamps: stampColumns.has(margin + position) }),
    ] as const;
  });
  const batch = { length: data.length, columns: new Map(columns), lines: data.map((at) => at + 1) };
  return { unit: "row", givenNames: isGiven ? names : undefined, batches: () => [batch] };
}
