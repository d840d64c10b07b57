// What the columns of a Parquet file hold, and their values as `StoredType` describes them.
import type { SchemaElement, SchemaTree } from "hyparquet";
import type { StoredType, StoredUnit } from "../../src/frame/stored.js";

export const ARROW_SCHEMA_KEY = "ARROW:schema";
const UNITS: Record<string, StoredUnit> = { MILLIS: "ms", MICROS: "us", NANOS: "ns" };
const OTHER: StoredType = { kind: "other" };

export function typeOfTree({ element, children }: SchemaTree): StoredType {
  const annotation = element.logical_type?.type ?? element.converted_type;
  if (element.repetition_type === "REPEATED" || annotation === "VARIANT") return OTHER;
  if (children.length === 0) return typeOfLeaf(element);
  const isList = annotation === "LIST" || annotation === "MAP";
  const fields = (isList ? children[0] : { children }).children.map((child) => ({
    name: child.element.name,
    type: typeOfTree(child),
  }));
  if (fields.some(({ type }) => type.kind === "other")) return OTHER;
  if (annotation === "LIST") return fields.length === 1 ? { kind: "list", item: fields[0].type } : OTHER;
  if (annotation !== "MAP") return { kind: "struct", fields };
  return fields.length === 2 ? { kind: "map", item: { kind: "struct", fields } } : OTHER;
}

function typeOfLeaf(element: SchemaElement): StoredType {
  const { type, converted_type: converted, logical_type: logical } = element;
  const annotation = logical?.type ?? converted ?? "";
  const unit = UNITS[logical && "unit" in logical ? logical.unit : (converted?.split("_")[1] ?? "")];
  if (annotation === "DECIMAL") {
    const { precision = 38, scale = 0 } = logical?.type === "DECIMAL" ? logical : element;
    return { kind: "decimal", precision, scale, bits: precision > 38 ? 256 : 128 };
  }
  if (annotation.startsWith("TIMESTAMP")) {
    const isLocal = logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC;
    return { kind: "timestamp", unit, zone: isLocal ? undefined : "UTC" };
  }
  if (annotation.startsWith("TIME")) return { kind: "clock", unit };
  if (annotation === "DATE") return { kind: "date" };
  if (annotation === "NULL") return { kind: "null" };
  if (annotation === "UUID") return { kind: "uuid" };
  if (annotation === "FLOAT16") return { kind: "float", bits: 16 };
  if (["STRING", "UTF8", "ENUM", "JSON"].includes(annotation)) return { kind: "text" };
  switch (type) {
    case "BOOLEAN":
      return { kind: "boolean" };
    case "FLOAT":
    case "DOUBLE":
      return { kind: "float", bits: type === "FLOAT" ? 32 : 64 };
    case "INT96":
      return { kind: "timestamp", unit: "us", zone: "UTC" };
    case "INT32":
    case "INT64":
      if (logical?.type === "INTEGER")
        return { kind: "integer", bits: logical.bitWidth, isSigned: logical.isSigned };
      return {
        kind: "integer",
        bits: Number(/\d+/.exec(converted ?? type)),
        isSigned: !converted?.startsWith("U"),
      };
    default:
      return annotation === "" ? { kind: "binary", width: element.type_length || undefined } : OTHER;
  }
}

/** A column's part of the schema. Its maps lose their annotation, or the library would make objects of them, with text for keys. */
export function exactElements({ element, children }: SchemaTree, columnType: StoredType): SchemaElement[] {
  const isMap = element.converted_type === "MAP" && columnType.kind !== "other";
  return [
    isMap ? { ...element, converted_type: undefined } : withoutRounding(element),
    ...children.flatMap((child) => exactElements(child, columnType)),
  ];
}

/** Without the annotations that would make the library round decimals and parse JSON. */
function withoutRounding(element: SchemaElement): SchemaElement {
  if (element.converted_type === "JSON" || element.converted_type === "ENUM")
    return { ...element, converted_type: "UTF8" };
  const isDecimal = element.converted_type === "DECIMAL" || element.logical_type?.type === "DECIMAL";
  return isDecimal ? { ...element, converted_type: undefined, logical_type: undefined } : element;
}

/** Makes a stored value of one from the library, which must not be missing; undefined where it is one already. */
export function storerOf(tree: SchemaTree, type: StoredType): ((value: unknown) => unknown) | undefined {
  const within = (child: SchemaTree, childType: StoredType): ((value: unknown) => unknown) => {
    const store = storerOf(child, childType);
    return (value) => (value === null || value === undefined ? null : store ? store(value) : value);
  };
  switch (type.kind) {
    case "decimal":
      return (value) => (value instanceof Uint8Array ? fromBytes(value) : BigInt(value as number | bigint));
    case "clock":
      return (value) => BigInt(value as number | bigint);
    case "timestamp":
      // Nanoseconds of the years that such files hold do not fit 64 bits.
      return tree.element.type === "INT96" ? (nanos) => toMicroseconds(nanos as bigint) : undefined;
    case "list": {
      const store = within(tree.children[0].children[0], type.item);
      return (items) => Array.from(items as unknown[], store);
    }
    case "map": {
      const [entries] = tree.children;
      const store = within(entries, type.item);
      return (map) => Array.from((map as Record<string, unknown[]>)[entries.element.name], store);
    }
    case "struct": {
      const stores = type.fields.map((field, at) => within(tree.children[at], field.type));
      return (parts) =>
        type.fields.map(({ name }, at) => stores[at]((parts as Record<string, unknown>)[name]));
    }
    default:
      return undefined;
  }
}

function toMicroseconds(nanos: bigint): bigint {
  return nanos / 1000n - (nanos % 1000n < 0n ? 1n : 0n);
}

/** Two's complement, with the highest byte first. */
function fromBytes(bytes: Uint8Array): bigint {
  const hex = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${hex}`));
}

/** A type with what only the Arrow schema in the footer tells of it. Its values stay as they are. */
export function refineType(type: StoredType, hint: StoredType | undefined): StoredType {
  if (!hint) return type;
  if (type.kind === "integer" && type.bits === 64 && hint.kind === "duration") return hint;
  if (type.kind === "decimal" && hint.kind === "decimal") return { ...type, bits: hint.bits };
  if (type.kind === "timestamp" && hint.kind === "timestamp")
    return { ...type, zone: type.zone && (hint.zone ?? type.zone) };
  if ((type.kind === "list" || type.kind === "map") && hint.kind === type.kind)
    return { ...hint, item: refineType(type.item, hint.item) };
  if (type.kind === "struct" && hint.kind === "struct") {
    const fields = type.fields.map(({ name, type: part }, at) => ({
      name,
      type: refineType(part, hint.fields[at]?.type),
    }));
    return { ...type, fields };
  }
  const isSame = hint.kind === type.kind && (type.kind === "text" || (type.kind === "binary" && !type.width));
  return isSame ? hint : type;
}
