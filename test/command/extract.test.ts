import { expect, onTestFinished, test } from "vitest";
import { workspace } from "./workspace.js";

const files = {
  "a.csv": "ID;Time;x;y;note\n007;14.01.2024;3;1;a\n007;13.01.2024;1,5;1;b\nNA;13.01.2024;8;;c\n",
  "sums.json": { sum_values: null, mean_change: null },
  "each.json": { x: { maximum: null } },
};
const extract = (flags) => workspace(files).call(`extract a.csv --id id --time time ${flags}`);

test("extract writes one row for each id, from its rows in time order", async () => {
  expect(await extract("--columns x --calculators sums.json")).toEqual({
    status: 0,
    output: "id,x__sum_values,x__mean_change\n007,4.5,1.5\nNA,8,\n",
    stderr: "Extracted 2 features for 2 ids.\n",
  });
  expect((await extract("--calculators each.json")).output).toBe("id,x__maximum\n007,3\nNA,8\n");
});

test("a preset covers every numeric column, and a missing value is an error unless it is dropped", async () => {
  expect((await extract("--calculators minimal")).stderr).toMatch(/line 4.*"y".*"NA" is missing/);
  expect((await extract("--calculators minimal --missing drop")).output).toMatch(/x__median.*y__median/);
});

test("--every cuts each series into windows", async () => {
  const { output } = await extract("--calculators each.json --every 1d --label end");
  expect(output.split("\n").slice(1, 3)).toEqual([
    "007,2024-01-14T00:00:00.000Z,1.5",
    "007,2024-01-15T00:00:00.000Z,3",
  ]);
});

test.each([
  ["--columns z", /"z".*no such column.*note/],
  ["--calculators fast", /no preset "fast"/],
])("%s is one message", async (flags, message) => {
  expect(await extract(flags)).toEqual({
    status: 1,
    output: undefined,
    stderr: expect.stringMatching(message),
  });
});

test("a terminal is shown a progress bar, which is wiped at the end", async () => {
  const { isTTY } = process.stderr;
  onTestFinished(() => void Object.assign(process.stderr, { isTTY }));
  process.stderr.isTTY = true;
  const { stderr } = await extract("--calculators each.json");
  const drawn = stderr.split("\r\x1b[K");
  expect(drawn).toContain(`Extracting [${"-".repeat(30)}] 0%`);
  expect(drawn.at(-1)).toBe("Extracted 1 feature for 2 ids.\n");
});

test("--keep copies a label of text or numbers, and catch24 is a preset", async () => {
  const { call } = workspace({ "b.csv": "id,x,Kind,code\na,1,up,5\na,3,up,5\nb,2,down,6\nb,6,down,6\n" });
  const { output, stderr } = await call("extract b.csv --id id --keep kind,code --calculators catch24");
  const [header, first] = output.split("\n");
  expect(header).toMatch(/^id,kind,code,x__dn_histogram_mode_5,.*x__dn_mean,x__dn_spread_std$/);
  expect(first).toMatch(new RegExp(`^a,up,5,.*,2,${Math.SQRT2}$`));
  expect(stderr).toBe("Extracted 24 features for 2 ids.\n");
});
