import { inflateRawSync } from "node:zlib";
import readWorkbook from "read-excel-file/universal";
import { listNames } from "../../src/wording.js";
import { IsoWriter } from "../cells/stamp.js";
import type { Source } from "../disk/source.js";
import { damagedFile, fileError, systemCode } from "../faults.js";
import { LIMITS, overLimit } from "../limits.js";
import type { Layout, RawTable } from "./format.js";
import { sheetTable } from "./grid.js";

const ZIP_END = Buffer.from("PK\x05\x06", "latin1");
const DEFLATED = 8;

export async function openXlsx(source: Source, { sheet: wanted, header, notify }: Layout): Promise<RawTable> {
  const sheets = await readSheets(source);
  const names = listNames(sheets.map(({ sheet }) => sheet));
  const filled = sheets.filter(({ data }) => data.length > 0);
  const chosen =
    wanted === undefined ? (filled[0] ?? sheets[0]) : sheets.find(({ sheet }) => sheet === wanted);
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
  const tooLarge = overLimit(source.name, "after decompression it has", LIMITS.wholeBytes, "bytes");
  if (source.size > LIMITS.wholeBytes) throw tooLarge;
  try {
    const zip = source.read(0);
    if (!unpacksWithin(zip, LIMITS.wholeBytes)) throw tooLarge;
    return await readWorkbook(zip.buffer);
  } catch (error) {
    throw damagedFile(source.name, "an xlsx workbook", error);
  }
}

/** Walks the archive's directory. A part may lie about its size, so each is unpacked with that size as its cap. */
function unpacksWithin(zip: Buffer, limit: number): boolean {
  const end = zip.lastIndexOf(ZIP_END);
  if (end < 0) throw new Error("its directory is missing");
  let entry = zip.readUInt32LE(end + 16);
  let total = 0;
  for (let left = zip.readUInt16LE(end + 10); left > 0; left--) {
    const size = zip.readUInt32LE(entry + 24);
    total += size;
    if (total > limit) return false;
    const part = zip.readUInt32LE(entry + 42);
    const content = zip.subarray(part + 30 + zip.readUInt16LE(part + 26) + zip.readUInt16LE(part + 28));
    try {
      if (zip.readUInt16LE(entry + 10) === DEFLATED) inflateRawSync(content, { maxOutputLength: size + 1 });
    } catch (error) {
      throw systemCode(error) === "ERR_BUFFER_TOO_LARGE"
        ? new Error("a part is larger than it claims")
        : error;
    }
    entry += 46 + zip.readUInt16LE(entry + 28) + zip.readUInt16LE(entry + 30) + zip.readUInt16LE(entry + 32);
  }
  return true;
}
