import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { runProgram } from "../../node/command/program.js";
import { day, shops, WEEK } from "../forecast/series.js";
import { workspace } from "./workspace.js";

const csv = (rows) => `${[Object.keys(rows[0]), ...rows.map(Object.values)].join("\n")}\n`;
const files = {
  "sales.csv": csv(shops()),
  "marked.csv": csv(shops({ sizes: [1], noise: 0 }).map((row) => ({ ...row, shop: "<img src=x>" }))),
  "priced.csv": csv(
    shops({ sizes: [1] }).map((row, at) => ({ ...row, shop: "007", price: at % 5, sold: 3 * (at % 5) })),
  ),
  "future.csv": csv([{ date: day(140), shop: "007", price: 10 }]),
  "counted.csv": csv(Array.from({ length: 30 }, (_, at) => ({ t: at + 1, y: 5 }))),
  "cost.json": { steps: [{ type: "Formula", options: { formulas: { cost: "2 * price" } } }] },
};
const ROLES = "--time date --group-by shop --target sold";

/** Runs the command in this process. */
async function run({ path }, line) {
  const written = { stdout: "", stderr: "" };
  const spies = Object.keys(written).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text, done) => {
      written[name] += Buffer.from(text).toString();
      done?.();
      return true;
    }),
  );
  try {
    const words = line.split(" ").map((word) => (/\.\w+$/.test(word) ? path(word) : word));
    return { status: await runProgram(["node", "nopeek", ...words]), ...written };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

test("forecast writes the rows, and a plot in which a name stays text", async () => {
  const folder = workspace(files);
  const { status, stdout, stderr } = await run(
    folder,
    `forecast marked.csv ${ROLES} --horizon 2 --budget 1 --plot out.html`,
  );
  expect(status, stderr).toBe(0);
  expect(stdout.split("\n").slice(0, 2)).toEqual([
    "date,shop,step,forecast,lower_80,upper_80,lower_95,upper_95",
    `${day(140)},<img src=x>,1,${new Array(5).fill(WEEK[0])}`,
  ]);
  expect(stderr).toContain("seasonal naive");
  const page = readFileSync(folder.path("out.html"), "utf8");
  expect(page).toContain("&#60;img src=x&#62;");
  expect(page).not.toMatch(/<img|NaN/);
});

test("suggest writes a pipeline file that gives the same forecast, and that fit takes", async () => {
  const folder = workspace(files);
  const search = `sales.csv ${ROLES} --horizon 3 --budget 3 --model robust`;
  expect((await run(folder, `suggest ${search} -o chosen.json`)).status).toBe(0);
  const fromFile = await run(folder, "forecast sales.csv --horizon 3 --model robust --pipeline chosen.json");
  expect(fromFile.status, fromFile.stderr).toBe(0);
  expect(fromFile.stdout).toBe((await run(folder, `forecast ${search}`)).stdout);
  expect((await run(folder, "fit chosen.json sales.csv -o features.csv")).status).toBe(0);
  expect(
    (await run(folder, "forecast sales.csv --horizon 3 --pipeline chosen.json --backtest 1")).stdout,
  ).toContain("naive MASE");
});

test("forecast reads the future, and names what it lacks", async () => {
  const folder = workspace(files);
  const line = `forecast priced.csv ${ROLES} --horizon 1 --pipeline cost.json --model ridge`;
  const [, shop, , value] = (await run(folder, `${line} --future future.csv`)).stdout
    .split("\n")[1]
    .split(",");
  expect([shop, Math.round(value)]).toEqual(["007", 30]);
  expect(await run(folder, line)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('future values of "price"'),
  });
});

test("forecast continues a count, and overwrites no input", async () => {
  const folder = workspace(files);
  const line = "forecast counted.csv --time t --target y --horizon 1 --budget 1";
  expect(await run(folder, line)).toMatchObject({ stdout: "t,step,forecast\n31,1,5\n" });
  expect((await run(folder, `${line} --plot counted.csv`)).stderr).toContain("write over");
});

test("suggest serves a table without a horizon", async () => {
  const { stdout, stderr } = await run(workspace(files), "suggest priced.csv --target sold --budget 2");
  expect(JSON.parse(stdout).target).toBe("sold");
  expect(stderr).toContain("beats the baseline");
});
