// The Arrow type that holds a stored type.
import * as arrow from "apache-arrow";
import { ARROW_UNITS } from "../../src/frame/arrow.js";
import type { StoredInteger, StoredType } from "../../src/frame/stored.js";

const TEXT = { plain: arrow.Utf8, large: arrow.LargeUtf8, view: arrow.Utf8View };
const BINARY = { plain: arrow.Binary, large: arrow.LargeBinary, view: arrow.BinaryView };

/** The type of a column, which may be dictionary-encoded. */
export function encodedType(type: StoredType): arrow.DataType {
  if (!type.dictionary) return arrowType(type);
  const index = integerType(type.dictionary.index) as arrow.Int32;
  return new arrow.Dictionary(arrowType(type), index, null, type.dictionary.isOrdered);
}

/** The type of the values themselves. */
export function arrowType(type: StoredType): arrow.DataType {
  switch (type.kind) {
    case "null":
      return new arrow.Null();
    case "boolean":
      return new arrow.Bool();
    case "integer":
      return integerType(type);
    case "float":
      return new arrow.Float(Math.log2(type.bits / 16));
    case "text":
      return new TEXT[type.layout ?? "plain"]();
    case "binary":
      return type.width ? new arrow.FixedSizeBinary(type.width) : new BINARY[type.layout ?? "plain"]();
    case "decimal":
      return new arrow.Decimal(type.scale, type.precision, type.bits);
    case "date":
      return type.isWide ? new arrow.DateMillisecond() : new arrow.DateDay();
    case "timestamp":
      return new arrow.Timestamp(ARROW_UNITS.indexOf(type.unit), type.zone);
    case "clock":
      return new arrow.Time(
        ARROW_UNITS.indexOf(type.unit),
        type.unit === "s" || type.unit === "ms" ? 32 : 64,
      );
    case "duration":
      return new arrow.Duration(ARROW_UNITS.indexOf(type.unit));
    case "list": {
      const item = new arrow.Field("item", arrowType(type.item), true);
      if (type.width !== undefined) return new arrow.FixedSizeList(type.width, item);
      return type.layout === "large" ? new arrow.LargeList(item) : new arrow.List(item);
    }
    case "map": {
      const [key, value] = arrowType(type.item).children;
      const entry = new arrow.Struct([key.clone({ nullable: false }), value]);
      return new arrow.Map_(new arrow.Field("entries", entry, false));
    }
    case "struct":
      return new arrow.Struct(
        type.fields.map((field) => new arrow.Field(field.name, arrowType(field.type), true)),
      );
    default:
      return new arrow.Utf8();
  }
}

function integerType({ isSigned, bits }: StoredInteger): arrow.Int {
  return new arrow.Int(isSigned, bits as arrow.Int["bitWidth"]);
}

/** Parquet's own types lack zones, durations and dictionaries, so writers add Arrow's schema to the footer. */
export function encodeSchema(fields: readonly { name: string; type: StoredType }[]): string {
  const schema = new arrow.Schema(
    fields.map(({ name, type }) => new arrow.Field(name, encodedType(type), true)),
  );
  const writer = new arrow.RecordBatchStreamWriter().reset(undefined, schema).finish();
  return Buffer.from(writer.toUint8Array(true)).toString("base64");
}

/** Undefined if the schema cannot be read. The file's own types then stand. */
export function decodeSchema(text: string): arrow.Schema | undefined {
  try {
    return arrow.RecordBatchReader.from(new Uint8Array(Buffer.from(text, "base64"))).open().schema;
  } catch {
    return undefined;
  }
}
