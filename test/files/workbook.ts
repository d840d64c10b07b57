import { strToU8, zipSync } from "fflate";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const relationships = (list) =>
  `<Relationships>${list.map(([type, target], at) => `<Relationship Id="r${at}" Type="${RELATIONS}/${type}" Target="${target}"/>`).join("")}</Relationships>`;

export const zip = (files, options = {}) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, part]) => [name, typeof part === "string" ? strToU8(part) : part]),
    ),
    options,
  );

/** The styles that `workbook` has, by their positions. */
export const STYLE = { date: 1, stamp: 2, clock: 3, hours: 4, days: 5 };
export const text = (words) => `<c t="inlineStr"><is><t>${words}</t></is></c>`;
export const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
export const rowsOf = (rows) => rows.map((cells) => `<row>${cells.join("")}</row>`).join("");

/** A workbook with a chart's sheet and then one of these rows, whose cells need no addresses. */
export function workbook(sheetData, { properties = "", strings = "" } = {}) {
  return zip({
    "[Content_Types].xml": "<Types/>",
    "_rels/.rels": relationships([["officeDocument", "xl/workbook.xml"]]),
    "xl/_rels/workbook.xml.rels": relationships([
      ["chartsheet", "chartsheets/sheet1.xml"],
      ["worksheet", "/xl/worksheets/sheet1.xml"],
      ["styles", "styles.xml"],
      ["sharedStrings", "sharedStrings.xml"],
    ]),
    "xl/workbook.xml": `<workbook xmlns:rel="${RELATIONS}"><workbookPr ${properties}/><sheets><sheet name="Chart" rel:id="r0"/><sheet name="Data" rel:id="r1"/></sheets></workbook>`,
    "xl/chartsheets/sheet1.xml": "<chartsheet/>",
    "xl/worksheets/sheet1.xml": `<worksheet><sheetData>${sheetData}</sheetData></worksheet>`,
    "xl/sharedStrings.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy-mm-dd hh:mm:ss.000"/><numFmt numFmtId="165" formatCode="[hh]:mm:ss"/><numFmt numFmtId="166" formatCode="[Red]0.0 &quot;days&quot;"/></numFmts><cellXfs>${[0, 14, 164, 21, 165, 166].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
  });
}
