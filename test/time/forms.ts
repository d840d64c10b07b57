// The ways in which a table of instants can be written. Each instant is a whole second.
import { gzipSync } from "node:zlib";
import { makeVector, Table, Timestamp, TimeUnit, tableToIPC } from "apache-arrow";
import { strToU8, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";

export const ZONE = "America/New_York";
const DAY = 86_400_000;
const wallClock = new Intl.DateTimeFormat("sv-SE", {
  timeZone: ZONE,
  dateStyle: "short",
  timeStyle: "medium",
});

/** Such as "2024-03-10 03:00:00". */
export const local = (time) => wallClock.format(time);
export const asIfUtc = (text) => Date.parse(`${text.replace(" ", "T")}Z`);
const iso = (time) => new Date(time).toISOString();
const inIndia = (time) => iso(time + 19_800_000).replace("Z", "+05:30");
const serial = (time) => asIfUtc(local(time)) / DAY + 25569;
const reorder = (pattern) => (time) => local(time).replace(/(\d+)-(\d+)-(\d+)/, pattern);
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** Such as "Mar 10 2024 3:00:00 AM". */
function inWords(time) {
  const [year, month, day, hour, minute, second] = local(time).split(/\D/);
  return `${MONTHS[month - 1]} ${day} ${year} ${hour % 12 || 12}:${minute}:${second} ${hour < 12 ? "AM" : "PM"}`;
}

/** Cells that need no unit. */
export const CELLS = {
  date: (time) => new Date(time),
  iso,
  offset: inIndia,
  plain: (time) => iso(time).slice(0, 19).replace("T", " "),
  nanoseconds: (time) => iso(time).replace("Z", "000999Z"),
};

export const NUMBERS = {
  s: (time) => time / 1000,
  ms: (time) => time,
  us: (time) => time * 1000,
  ns: (time) => BigInt(time) * 1_000_000n,
};

/** For a file that is read with the zone as `--timezone`. */
const TEXTS = {
  iso,
  offset: inIndia,
  local,
  dayFirst: reorder("$3.$2.$1"),
  monthFirst: reorder("$2/$3/$1"),
  compact: (time) => local(time).replace(/\D/g, ""),
  basic: (time) => iso(time).replace(/[-:]|\.000/g, ""),
  inWords,
  serial,
  ...NUMBERS,
};

const csv = ({ t, x }, write, delimiter = ",") =>
  [["t", "x"], ...t.map((time, row) => [write(time), x[row]])]
    .map((cells) => `${cells.join(delimiter)}\n`)
    .join("");
const records = ({ t, x }, write) => t.map((time, row) => ({ t: write(time), x: x[row] }));
const ticks = (t, unit) => BigInt64Array.from(t, (time) => BigInt(NUMBERS[unit](time)));
const ARROW_UNITS = {
  s: TimeUnit.SECOND,
  ms: TimeUnit.MILLISECOND,
  us: TimeUnit.MICROSECOND,
  ns: TimeUnit.NANOSECOND,
};
const PARQUET_UNITS = { ms: "MILLIS", us: "MICROS", ns: "NANOS" };

/** A format's own times without a zone count as if the wall clock were UTC. */
const onWallClock = ({ t, x }) => ({ t: t.map((time) => asIfUtc(local(time))), x });

export const arrowTable = ({ t, x }, unit, zone = "UTC") =>
  new Table({
    t: makeVector({ type: new Timestamp(ARROW_UNITS[unit], zone), data: ticks(t, unit) }),
    x: makeVector(Float64Array.from(x)),
  });

function parquet({ t, x }, unit, isAdjustedToUTC = true) {
  const logical_type = { type: "TIMESTAMP", isAdjustedToUTC, unit: PARQUET_UNITS[unit] };
  const schema = [
    { name: "root", num_children: 2 },
    { name: "t", type: "INT64", repetition_type: "REQUIRED", logical_type },
    { name: "x", type: "DOUBLE", repetition_type: "REQUIRED" },
  ];
  const columnData = [
    { name: "t", data: [...ticks(t, unit)] },
    { name: "x", data: x },
  ];
  return new Uint8Array(parquetWriteBuffer({ columnData, schema }));
}

function workbook({ t, x }) {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const text = (cell, value) => `<c r="${cell}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const rows = t.map(
    (time, at) =>
      `<row r="${at + 2}"><c r="A${at + 2}" s="1"><v>${serial(time)}</v></c><c r="B${at + 2}"><v>${x[at]}</v></c></row>`,
  );
  const parts = {
    "[Content_Types].xml": "<Types/>",
    "_rels/.rels": `<Relationships><Relationship Id="r0" Type="${relations}/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
    "xl/workbook.xml": `<workbook ${main} xmlns:r="${relations}"><sheets><sheet name="a" sheetId="1" r:id="r1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Type="${relations}/worksheet" Target="worksheets/sheet1.xml"/><Relationship Id="r2" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet ${main}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    "xl/worksheets/sheet1.xml": `<worksheet ${main}><sheetData><row r="1">${text("A1", "t")}${text("B1", "x")}</row>${rows.join("")}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

/** A file's name, and what makes its content from `{ t, x }`. */
export const FILES = [
  ...Object.entries(TEXTS).map(([name, write]) => [`${name}.csv`, (table) => csv(table, write)]),
  ["local.tsv", (table) => csv(table, local, "\t")],
  ["local.csv.gz", (table) => gzipSync(csv(table, local))],
  ["local.zip", (table) => zipSync({ "a.csv": strToU8(csv(table, local)) })],
  ["ms.json", (table) => JSON.stringify(records(table, NUMBERS.ms))],
  [
    "local.jsonl",
    (table) =>
      records(table, local)
        .map((row) => `${JSON.stringify(row)}\n`)
        .join(""),
  ],
  ...Object.keys(ARROW_UNITS).map((unit) => [
    `${unit}.arrow`,
    (table) => tableToIPC(arrowTable(table, unit), "file"),
  ]),
  ...Object.keys(PARQUET_UNITS).map((unit) => [`${unit}.parquet`, (table) => parquet(table, unit)]),
  ["zoned.arrows", (table) => tableToIPC(arrowTable(table, "ms", "Asia/Tokyo"), "stream")],
  ["local.arrow", (table) => tableToIPC(arrowTable(onWallClock(table), "us", null), "file")],
  ["local.parquet", (table) => parquet(onWallClock(table), "us", false)],
  ["local.xlsx", workbook],
];
