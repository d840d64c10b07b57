import fc from "fast-check";
import { NopeekError } from "nopeek";
import { readTable, writeTable } from "nopeek/node";
import { expect, test } from "vitest";
import { DATE_ORDERS, isoReader, toIso } from "../../node/cells/date.js";
import { readNumber } from "../../node/cells/number.js";
import { IsoWriter } from "../../node/cells/stamp.js";
import { parseIso } from "../../src/time/instant.js";
import { workspace } from "../command/workspace.js";
import { plain, quiet } from "./reading.js";

const runs = (numRuns) => ({ seed: 7, numRuns });
const madeOf = (parts, maxLength) => fc.string({ unit: fc.constantFrom(...parts), maxLength, size: "max" });
const decimals = fc.tuple(fc.integer(), fc.nat(8)).map(([digits, places]) => Number(`${digits}e-${places}`));
const dates = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-30"), noInvalidDate: true });

test("numbers read back as Intl writes them in several countries", () => {
  const styles = [
    ["en-US", "."],
    ["en-IN", "."],
    ["de-CH", "."],
    ["de-DE", ","],
    ["fr-FR", ","],
    ["sv-SE", ","],
    ["pt-BR", ","],
  ];
  const formats = styles.flatMap(([locale, mark]) =>
    [
      {},
      { style: "currency", currency: "GBP", currencyDisplay: "narrowSymbol", currencySign: "accounting" },
    ].map((options) => [new Intl.NumberFormat(locale, { ...options, maximumFractionDigits: 8 }), mark]),
  );
  const property = fc.property(decimals, fc.constantFrom(...formats), (value, [format, mark]) => {
    expect(readNumber(format.format(value), mark)).toBe(value);
  });
  fc.assert(property, runs(2000));
});

test("times are read and written as Date does", () => {
  const writer = new IsoWriter();
  const property = fc.property(dates, (date) => {
    const iso = date.toISOString();
    expect(parseIso(iso)).toBe(date.getTime());
    expect(parseIso(iso.replace("Z", "-05:30"))).toBe(Date.parse(iso.replace("Z", "-05:30")));
    expect(writer.timeOf(date.getTime(), "Z")).toBe(iso.replace(".000", ""));
    expect(toIso(date.toUTCString(), "mdy")).toBe(`${iso.slice(0, 19)}Z`);
  });
  fc.assert(property, runs(1000));
});

test("whatever passes for a date is one on the calendar, and the same when it is remembered", () => {
  const parts = ["2024", "02", "30", "1", "13", "Feb", "-", "/", ".", " ", "T", ":", "Z", "PM", "+"];
  const readers = Object.fromEntries(DATE_ORDERS.map((order) => [order, isoReader(order, false)]));
  const property = fc.property(madeOf(parts, 7), fc.constantFrom(...DATE_ORDERS), (text, order) => {
    expect(readers[order](text)).toBe(toIso(text, order));
    const day = toIso(text, order)?.slice(0, 10);
    if (day) expect(new Date(day).toISOString().slice(0, day.length)).toBe(day);
  });
  fc.assert(property, runs(5000));
});

test("any text is read, or refused in our own words", async () => {
  const space = workspace({});
  const parts = [
    ...',,;\t""\n\n\r {}[]:',
    "a",
    "b",
    "1",
    "2.5",
    "1,234",
    "NA",
    "é",
    "03/04/2024",
    "2024-01-31",
    "sep=",
  ];
  const property = fc.asyncProperty(
    madeOf(parts, 24),
    fc.constantFrom(undefined, "a"),
    async (text, time) => {
      space.write("data", text);
      await readTable(space.path("data"), { ...quiet, time }).catch((error) =>
        expect(error).toBeInstanceOf(NopeekError),
      );
    },
  );
  await fc.assert(property, runs(600));
});

test("any table of text and numbers survives CSV", async () => {
  const path = workspace({}).path("data.csv");
  const text = fc.option(madeOf([...'ab,;|\t"\r\n é'], 6).map((middle) => `<${middle}>`));
  const property = fc.asyncProperty(fc.array(fc.tuple(text, fc.double())), async (rows) => {
    const table = { text: rows.map(([cell]) => cell), x: rows.map(([, number]) => number) };
    await writeTable(path, table);
    expect(plain(await readTable(path, { text: "text" }))).toEqual(table);
  });
  await fc.assert(property, runs(60));
});
