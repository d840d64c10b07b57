import {
  bytesText,
  decimalCell,
  decimalText,
  type StoredType,
  splitSeconds,
} from "../../src/frame/stored.js";
import { DAY } from "../../src/time/dates.js";
import { ValueCells } from "./cells.js";
import { clockText, IsoWriter, isShowable } from "./stamp.js";

type Show = (value: unknown) => unknown;

/** A column of Parquet or Arrow, which keeps its values as they are stored. */
export class StoredCells extends ValueCells {
  constructor(
    readonly storedType: StoredType,
    readonly stored: readonly unknown[],
  ) {
    const show = showerOf(storedType);
    const holdsStamps = storedType.kind === "date" || storedType.kind === "timestamp";
    super(show ? stored.map(orNull(show)) : stored, { holdsStamps });
  }

  override get hasOwnSpelling(): boolean {
    return this.storedType.kind === "decimal" || this.storedType.kind === "clock";
  }

  override textAt(row: number): string {
    const type = this.storedType;
    const value = this.stored[row];
    if (typeof value !== "bigint") return super.textAt(row);
    if (type.kind === "decimal") return decimalText(value, type.scale);
    if (type.kind !== "clock") return super.textAt(row);
    const [seconds, microseconds] = splitSeconds(value, type.unit);
    return clockText(1e6 * seconds + microseconds);
  }
}

function orNull(show: Show | undefined): Show {
  return (value) => (value === null || value === undefined ? null : show ? show(value) : value);
}

/** Makes a cell of a stored value; undefined where the value is one already. Times become ISO text. */
function showerOf(type: StoredType): Show | undefined {
  const writer = new IsoWriter();
  switch (type.kind) {
    case "decimal":
      return (digits) => decimalCell(digits as bigint, type.scale);
    case "binary":
      return (bytes) => bytesText(bytes as Uint8Array);
    case "date":
      return (days) => (isShowable(Number(days) * DAY) ? writer.dateOf(Number(days) * DAY) : `${days} days`);
    case "timestamp":
      return sharingRuns((count) => {
        const [seconds, microseconds] = splitSeconds(count as bigint, type.unit);
        if (!isShowable(1000 * seconds)) return `${count} ${type.unit}`;
        return writer.secondOf(seconds, microseconds, type.zone === undefined ? "" : "Z");
      });
    case "list":
    case "map": {
      const show = orNull(showerOf(type.item));
      const showAll = (items: unknown): unknown[] => (items as unknown[]).map(show);
      if (type.kind === "list") return showAll;
      return (items) => Object.fromEntries(showAll(items).map((entry) => Object.values(entry as object)));
    }
    case "struct": {
      const shows = type.fields.map((field) => orNull(showerOf(field.type)));
      return (parts) =>
        Object.fromEntries(type.fields.map(({ name }, at) => [name, shows[at]((parts as unknown[])[at])]));
    }
    default:
      return undefined;
  }
}

/** The rows of a panel mostly repeat the time above them. */
function sharingRuns(show: Show): Show {
  let last: unknown;
  let shown: unknown;
  return (value) => {
    if (value !== last) shown = show(value);
    last = value;
    return shown;
  };
}
