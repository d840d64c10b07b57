// Takes the one table out of a zip archive.
import { listNames } from "../../src/wording.js";
import { Source } from "../disk/source.js";
import { ZIP_MAGIC, type ZipEntry, zipChunks, zipEntries } from "../disk/zip.js";
import { damagedFile, fileError } from "../faults.js";
import { LIMITS, overLimit } from "../limits.js";
import { formatOfName } from "./choose.js";

/** Folders, hidden files, and what macOS adds. */
const CLUTTER = /\/$|(?:^|\/)(?:\.[^/]*$|__MACOSX\/)/;
const WORKBOOK_PART = /^(?:\[Content_Types\]\.xml|xl\/workbook\.xml)$/i;

/** Opens a file, or the table in it if it is a zip archive other than a workbook. */
export async function openUnzipped(path: string): Promise<Source> {
  const source = await Source.open(path);
  let opened: Source | undefined;
  try {
    opened = source.read(0, ZIP_MAGIC.length).toString("latin1") === ZIP_MAGIC ? await unzip(source) : source;
    return opened;
  } finally {
    if (opened !== source) source.close();
  }
}

async function unzip(source: Source): Promise<Source> {
  let entries: ZipEntry[];
  try {
    entries = zipEntries(source);
  } catch (error) {
    throw damagedFile(source.name, "a zip archive or an xlsx workbook", error);
  }
  if (entries.some(({ name }) => WORKBOOK_PART.test(name))) return source;
  const table = onlyTable(entries, source.name);
  if (table.size > Math.max(LIMITS.gunzippedBytes, LIMITS.gunzipRatio * source.size))
    throw overLimit(source.name, "after decompression it is", LIMITS.gunzipRatio, "times its size");
  return Source.spool(`${source.name}/${table.name}`, content(source, table));
}

function onlyTable(entries: readonly ZipEntry[], fileName: string): ZipEntry {
  const files = entries.filter(({ name }) => !CLUTTER.test(name));
  if (files.some(({ name }) => name === "mimetype"))
    throw fileError(fileName, "it is an OpenDocument file. Save it as xlsx or CSV.");
  const tables = files.length === 1 ? files : files.filter(({ name }) => formatOfName(name));
  if (tables.length === 1) return tables[0];
  if (files.length === 0) throw fileError(fileName, "it is a zip archive with no file in it.");
  const names = listNames((tables.length > 0 ? tables : files).map(({ name }) => name));
  throw fileError(fileName, `it is a zip archive of several files: ${names}. Unpack the one to read.`);
}

async function* content(source: Source, entry: ZipEntry): AsyncGenerator<Buffer> {
  try {
    yield* zipChunks(source, entry);
  } catch (error) {
    throw damagedFile(source.name, "a zip archive", error);
  }
}
