import { expect, test } from "vitest";
import { workspace } from "./workspace.js";

const FILES = {
  "first.csv": "day,shop,sold\n2024-01-01,A,1\n2024-01-01,B,10\n2024-01-02,A,4\n2024-01-02,B,8\n",
  "next.csv": "day,shop,sold\n2024-01-03,A,2\n2024-01-03,B,9\n",
  "pipeline.json": { type: "Lags" },
};

test("fit takes formulas in place of a pipeline file, and transform continues from its state", async () => {
  const { call } = workspace(FILES);
  const flags = "--formula move=diff(sold) --formula best=rank(move)==1 --time day --group-by shop";
  expect((await call(`fit first.csv ${flags} --state state.json`)).output).toBe(
    "day,shop,sold,move,best\n2024-01-01,A,1,,\n2024-01-01,B,10,,\n2024-01-02,A,4,3,1\n2024-01-02,B,8,-2,0\n",
  );
  expect((await call("transform state.json next.csv")).output).toBe(
    "day,shop,sold,move,best\n2024-01-03,A,2,-2,0\n2024-01-03,B,9,1,1\n",
  );
});

test.each([
  ["fit first.csv --formula sold>=2", "It needs a name"],
  ["fit first.csv --formula sold==2", "It needs a name"],
  ["fit first.csv --formula a=1 --formula a=2", 'Two formulas are called "a"'],
  ["fit first.csv --formula a=meen(sold,2)", 'Did you mean "mean"?'],
  ["fit first.csv --formula a=slod", 'Did you mean "sold"?'],
  ["fit first.csv --formula a=rank(sold)", '"time"'],
  ["fit first.csv --formula a=mean(sold,999999999)", "its windows span"],
  ["fit pipeline.json first.csv --formula a=sold", "in place of a pipeline file"],
  ["fit pipeline.json first.csv --time day", "it goes with --formula"],
  ["fit first.csv", "a pipeline file and the data"],
])("%s is refused", async (line, reason) => {
  const { status, stderr } = await workspace(FILES).call(line);
  expect(stderr).toContain(reason);
  expect(status).toBe(1);
});
