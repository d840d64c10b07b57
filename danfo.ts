import danfo, { type DataFrame } from "danfojs-node";
import type { Cell, Frame } from "./index.js";

/** A frame as a danfo.js `DataFrame`, with its index. Dates become ISO text, and missing cells NaN. */
export function toDanfo(frame: Frame): DataFrame {
  const columns = frame.names.map((name) => frame.column(name));
  const rows = Array.from({ length: frame.length }, (_, row) =>
    columns.map((cells) => toDanfoCell(cells[row])),
  );
  return new danfo.DataFrame(rows, {
    columns: [...frame.names],
    index: frame.index && [...frame.index],
    dtypes: columns.map(danfoType),
  });
}

function toDanfoCell(cell: Cell): number | string | boolean {
  return cell instanceof Date ? cell.toISOString() : (cell ?? Number.NaN);
}

// Left to guess from the first rows, danfo.js takes a column that opens with its warm-up for something else.
function danfoType(cells: Float64Array | readonly Cell[]): string {
  if (cells instanceof Float64Array) return "float32";
  return cells.every((cell) => typeof cell === "boolean") ? "boolean" : "string";
}
