// The same instants give the same features and joins, however the data and the joined table write them.
import { createFeature } from "nopeek";
import { describe, expect, test } from "vitest";
import { randomIndex, seededRandom, shuffledIndices } from "../../src/math/random.js";
import { workspace } from "../command/workspace.js";
import { expectSame } from "../support/helpers.js";
import { arrowTable, asIfUtc, CELLS, FILES, local, NUMBERS, ZONE } from "./forms.js";

const DAY = 86_400_000;
const OUTPUTS = ["x__n__sum", "calendar__day", "calendar__hour", "x__asof"];
const CHANGES = ["2024-03-10", "2024-11-03"].map(Date.parse);

/** Around a change of the clocks, on a grid that makes rows fall on the very edges of windows and delays. */
function draw(random, change, count) {
  const grid = Array.from(
    { length: 24 * 12 },
    (_, hour) => change - 6 * DAY + hour * 3_600_000 + 17_000,
  ).filter((time) => ["00", "03", "04", "23"].includes(local(time).slice(11, 13)));
  // The last row has a day above 12, which tells the order of day and month.
  const t = [...shuffledIndices(random, grid.length).slice(0, count).sort()]
    .map((at) => grid[at])
    .concat(change + 15.5 * DAY + 17_000);
  return { t, x: t.map(() => 1 + randomIndex(random, 99)) };
}

const pipelineFor = (table) => ({
  time: "t",
  steps: [
    { type: "Rolling", options: { columns: ["x"], window: "2d", functions: ["sum"], name: "n" } },
    { type: "CalendarFeatures", options: { parts: ["day", "hour"] } },
    { type: "AsOfJoin", options: { table, delay: "1d", maxAge: "1d" } },
  ],
});

/** By brute force on the wall clock, where every day has 24 hours. */
function expected(data, table) {
  const [walls, tableWalls] = [data, table].map(({ t }) => t.map((time) => asIfUtc(local(time))));
  return walls.map((now) => {
    const sum = data.x.reduce(
      (total, x, row) => total + (walls[row] > now - 2 * DAY && walls[row] <= now ? x : 0),
      0,
    );
    const latest = tableWalls.findLastIndex((time) => time + DAY <= now);
    const joined = latest >= 0 && now <= tableWalls[latest] + 2 * DAY ? table.x[latest] : NaN;
    return [sum, new Date(now).getUTCDate(), new Date(now).getUTCHours(), joined];
  });
}

describe.each([1, 2])("seed %i", (seed) => {
  const random = seededRandom(seed);
  const [data, table] = [30, 10].map((count) => draw(random, CHANGES[seed % 2], count));
  const right = expected(data, table);

  test.each(Object.keys(NUMBERS))("in memory, with numbers in %s", (timeUnit) => {
    const forms = [
      ...[...Object.values(CELLS), NUMBERS[timeUnit]].map((write) => ({ t, x }) => ({ t: t.map(write), x })),
      (rows) => arrowTable(rows, timeUnit),
    ];
    for (const dataForm of forms) {
      for (const tableForm of forms) {
        const options = { ...pipelineFor(tableForm(table)), timeZone: ZONE, timeUnit, onWarning: "ignore" };
        const frame = createFeature({ type: "Pipeline", options }).fit(dataForm(data));
        expectSame(frame.select(...OUTPUTS).toMatrix(), right);
      }
    }
  });

  // Each form is the data once, and the table once.
  const partners = shuffledIndices(random, FILES.length);
  const pairs = FILES.map((file, at) => [file[0], FILES[partners[at]][0], file[1], FILES[partners[at]][1]]);
  test.each(pairs)("%s joined with %s", async (dataName, tableName, writeData, writeTable) => {
    const space = workspace({
      "p.json": pipelineFor(`table-${tableName}`),
      [dataName]: writeData(data),
      [`table-${tableName}`]: writeTable(table),
    });
    const { status, stderr, output } = await space.call(
      `fit p.json ${dataName} --timezone ${ZONE} --format jsonl`,
    );
    expect(status, stderr).toBe(0);
    const rows = output
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expectSame(
      rows.map((row) => OUTPUTS.map((name) => row[name] ?? NaN)),
      right,
    );
  });
});
