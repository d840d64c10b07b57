import { toLabelKey } from "../../src/frame/labels.js";
import type { TableFile } from "./table-file.js";

/** Whether a column has labels such as 1.1 and 1.10, which would be one as numbers. */
export async function mergesLabels(file: TableFile, name: string): Promise<boolean> {
  const needs = { roles: new Map([[name, "spelling" as const]]), spellings: [name], mayRead: () => false };
  const plans = file.plan(needs, () => {}).filter((plan) => plan.name === name && plan.form.kind === "text");
  if (plans.length === 0) return false;
  const labels = new Map<number, string>();
  for await (const batch of file.batches(plans)) {
    for (const cell of batch.column(name)) {
      const label = toLabelKey(cell);
      const number = Number(label);
      if (label === undefined || Number.isNaN(number)) continue;
      if ((labels.get(number) ?? label) !== label) return true;
      labels.set(number, label);
    }
  }
  return false;
}
