// How a stored type is written to Parquet.
import type { SchemaElement } from "hyparquet-writer";
import type { StoredType } from "../../src/frame/stored.js";

/** Parquet has no seconds, so those are written as milliseconds. */
const UNITS = { s: "MILLIS", ms: "MILLIS", us: "MICROS", ns: "NANOS" } as const;

type Element = Omit<SchemaElement, "name">;

/** A column's part of the schema, depth first. */
export function elementsOf(name: string, type: StoredType): SchemaElement[] {
  const own = { name, repetition_type: "OPTIONAL" } as const;
  if (type.kind === "struct") {
    const children = type.fields.flatMap((field) => elementsOf(field.name, field.type));
    return [{ ...own, num_children: type.fields.length }, ...children];
  }
  if (type.kind === "list") {
    return [
      { ...own, num_children: 1, converted_type: "LIST", logical_type: { type: "LIST" } },
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
      ...elementsOf("element", type.item),
    ];
  }
  if (type.kind !== "map" || type.item.kind !== "struct") return [{ ...own, ...leafOf(type) }];
  const [key, ...keyParts] = elementsOf("key", type.item.fields[0].type);
  return [
    { ...own, num_children: 1, converted_type: "MAP", logical_type: { type: "MAP" } },
    { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
    { ...key, repetition_type: "REQUIRED" },
    ...keyParts,
    ...elementsOf("value", type.item.fields[1].type),
  ];
}

function leafOf(type: StoredType): Element {
  switch (type.kind) {
    case "null":
      return { type: "INT32", logical_type: { type: "NULL" } };
    case "boolean":
      return { type: "BOOLEAN" };
    case "integer": {
      const { bits, isSigned } = type;
      const physical = bits === 64 ? "INT64" : "INT32";
      if (isSigned && bits >= 32) return { type: physical };
      const converted = `${isSigned ? "" : "U"}INT_${bits}` as Element["converted_type"];
      // The library writes the width of the logical type INTEGER as an i32, not an i8, and other readers refuse the file.
      return { type: physical, converted_type: converted };
    }
    case "float":
      return type.bits === 16
        ? fixed(2, { type: "FLOAT16" })
        : { type: type.bits === 32 ? "FLOAT" : "DOUBLE" };
    case "uuid":
      return fixed(16, { type: "UUID" });
    case "binary":
      return type.width ? fixed(type.width, undefined) : { type: "BYTE_ARRAY" };
    case "decimal": {
      // Parquet has no negative scale.
      const scale = Math.max(0, type.scale);
      const precision = type.precision + scale - type.scale;
      const width = Math.ceil((precision * Math.log2(10) + 1) / 8);
      return {
        ...fixed(width, { type: "DECIMAL", precision, scale }),
        converted_type: "DECIMAL",
        precision,
        scale,
      };
    }
    case "date":
      return { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } };
    case "timestamp": {
      const isAdjustedToUTC = type.zone !== undefined;
      return { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC, unit: UNITS[type.unit] } };
    }
    case "clock": {
      const unit = UNITS[type.unit];
      return {
        type: unit === "MILLIS" ? "INT32" : "INT64",
        logical_type: { type: "TIME", isAdjustedToUTC: false, unit },
      };
    }
    case "duration":
      return { type: "INT64" };
    default:
      return { type: "BYTE_ARRAY", converted_type: "UTF8" };
  }
}

function fixed(width: number, logical: Element["logical_type"]): Element {
  return { type: "FIXED_LEN_BYTE_ARRAY", type_length: width, logical_type: logical };
}

/** A stored value as the library takes it. */
export function toWritable(type: StoredType, value: unknown): unknown {
  if (value === null) return null;
  switch (type.kind) {
    case "decimal":
      return type.scale < 0 ? (value as bigint) * 10n ** BigInt(-type.scale) : value;
    case "timestamp":
    case "clock": {
      const count = type.unit === "s" ? 1000n * (value as bigint) : value;
      return type.kind === "clock" && UNITS[type.unit] === "MILLIS" ? Number(count) : count;
    }
    case "list":
      return (value as unknown[]).map((item) => toWritable(type.item, item));
    case "map":
      return (value as unknown[]).map((entry) => Object.values(toWritable(type.item, entry) as object));
    case "struct":
      return Object.fromEntries(
        type.fields.map((field, at) => [field.name, toWritable(field.type, (value as unknown[])[at])]),
      );
    default:
      return value;
  }
}
