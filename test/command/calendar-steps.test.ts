import { expect, test } from "vitest";
import { workspace } from "./workspace.js";

test("fit writes inserted rows, keeps the text of the others, and counts labels as they are spelt", async () => {
  const steps = [
    { type: "FillGaps", options: { every: "1d" } },
    {
      type: "Rolling",
      options: { columns: ["price", "shop"], window: "7d", functions: ["distinct"], name: "n" },
    },
  ];
  const { call } = workspace({
    "p.json": { time: "day", steps },
    "d.csv": "day,price,shop\n2024-01-01,1.50,a\n2024-01-03,1.5,b\n2024-01-04,NaN,a\n",
  });
  const { output } = await call("fit p.json d.csv");
  expect(output?.trim().split("\n")).toEqual([
    "day,price,shop,is_filled,price__n__distinct,shop__n__distinct",
    "2024-01-01,1.50,a,0,1,1",
    "2024-01-02,,,1,1,1",
    "2024-01-03,1.5,b,0,2,2",
    "2024-01-04,NaN,a,0,2,2",
  ]);
});
