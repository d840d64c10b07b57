// Which format a file has. The libraries of the binary formats are loaded only when one is met.
import type { Source } from "../disk/source.js";
import { fileError } from "../faults.js";
import { textChunks } from "../text/decode.js";
import type { Layout, RawTable } from "./format.js";
import { openCsv } from "./read-csv.js";
import { openJson, openJsonLines } from "./read-json.js";

export const INPUT_FORMATS = ["csv", "tsv", "json", "jsonl", "parquet", "arrow", "xlsx"] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

const EXTENSIONS = new Map<string, InputFormat>([
  ...INPUT_FORMATS.map((format) => [format, format] as const),
  ["ndjson", "jsonl"],
  ["pq", "parquet"],
  ["feather", "arrow"],
  ["ipc", "arrow"],
  ["arrows", "arrow"],
]);
/** The first bytes, as Latin-1. */
const MAGIC: readonly (readonly [start: string, format: InputFormat])[] = [
  ["PAR1\x15", "parquet"],
  ["ARROW1\0", "arrow"],
  ["\xff\xff\xff\xff", "arrow"],
  ["PK\x03\x04", "xlsx"],
];
const UNREADABLE = [
  ["\xd0\xcf\x11\xe0", "it is an old or password-protected workbook. Save it as xlsx or CSV."],
  ["\x28\xb5\x2f\xfd", "it is compressed with zstd. Unpack it, or use gzip."],
  ["\xfd7zXZ", "it is compressed with xz. Unpack it, or use gzip."],
  ["FEA1", "it is a Feather file of version 1. Save it as version 2, which is Arrow, or as Parquet."],
  ["BZh91AY", "it is compressed with bzip2. Unpack it, or use gzip."],
];

export function formatOfName(path: string): InputFormat | undefined {
  return EXTENSIONS.get(/\.(\w+?)(?:\.gz)?$/i.exec(path)?.[1].toLowerCase() ?? "");
}

export async function openRawTable(
  source: Source,
  stated: InputFormat | undefined,
  layout: Layout,
): Promise<RawTable> {
  switch (stated ?? (await findFormat(source, layout))) {
    case "csv":
      return openCsv(source, layout);
    case "tsv":
      return openCsv(source, { ...layout, likelyDelimiter: "\t" });
    case "json":
      return openJson(source, layout);
    case "jsonl":
      return openJsonLines(source, layout);
    case "parquet":
      return (await import("./read-parquet.js")).openParquet(source);
    case "arrow":
      return (await import("./read-arrow.js")).openArrow(source);
    case "xlsx":
      return (await import("./read-xlsx.js")).openXlsx(source, layout);
  }
}

/** The content counts for more than the name, which people and programs often get wrong. */
async function findFormat(source: Source, { encoding }: Layout): Promise<InputFormat> {
  const head = source.read(0, 8).toString("latin1");
  const unreadable = UNREADABLE.find(([start]) => head.startsWith(start));
  if (unreadable) throw fileError(source.name, unreadable[1]);
  const byContent = MAGIC.find(([start]) => head.startsWith(start))?.[1];
  const byName = formatOfName(source.name);
  if (byContent) return byContent;
  if (byName === "parquet" || byName === "arrow" || byName === "xlsx") return byName;
  for await (const text of textChunks(source, encoding))
    return findTextFormat(text.trimStart(), byName, source.name);
  throw fileError(source.name, "it is empty.");
}

function findTextFormat(text: string, byName: InputFormat | undefined, fileName: string): InputFormat {
  if (/^<(?:!doctype|html|\?xml)/i.test(text))
    throw fileError(fileName, "it is a web page or XML, not a table. Did the download fail?");
  if (/^\{[^\r\n]*\}[ \t]*[\r\n]\s*\{/.test(text)) return "jsonl";
  if (/^\[\s*[{[]/.test(text)) return "json";
  if (byName === "json" || byName === "jsonl") return byName;
  return /^\{\s*"/.test(text) ? "json" : (byName ?? "csv");
}
