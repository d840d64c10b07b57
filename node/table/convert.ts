// Reads the cells of a file's batches as the plans say.
import { labelKey } from "../../src/frame/labels.js";
import type { TimeZone } from "../../src/time/zone.js";
import { type Cells, type RawBatch, ValueCells } from "../cells/cells.js";
import { TextMemo } from "../cells/text-memo.js";
import { REPEATED } from "../columns/convert-times.js";
import { Objection } from "../columns/decision.js";
import type { Original } from "../columns/originals.js";
import type { ColumnPlan } from "../columns/plan.js";
import type { RawTable } from "../formats/format.js";
import { Batch } from "./batch.js";
import { RepeatedHours } from "./repeated-hours.js";

export interface Conversion {
  readonly raw: RawTable;
  readonly zone: TimeZone | undefined;
  fault(column: string, objection: Objection): Error;
}

export class Converter {
  /** For each column that has met a repeated hour: whether each of those lines is in its second pass. */
  private readonly passes = new Map<string, ReadonlyMap<number, boolean>>();

  constructor(private readonly conversion: Conversion) {}

  async convert(raw: RawBatch, plans: readonly ColumnPlan[]): Promise<Batch> {
    const unsettled = new Set<ColumnPlan>();
    const batch = this.convertNow(raw, plans, unsettled);
    if (unsettled.size === 0) return batch;
    // Most files have no repeated hour, so the pass that it takes waits until one is met.
    for (const plan of unsettled) this.passes.set(plan.key, await this.findPasses(plan));
    return this.convertNow(raw, plans, unsettled);
  }

  private convertNow(raw: RawBatch, plans: readonly ColumnPlan[], unsettled: Set<ColumnPlan>): Batch {
    const { lines } = raw;
    const originals = new Map<string, Original>();
    const converted = plans.map((plan) => {
      const { key, name, takeOriginal } = plan;
      const cells = cellsOf(raw, key);
      const refuse = (row: number, reason: string): Error =>
        this.conversion.fault(name, new Objection({ text: cells.textAt(row), line: lines[row] }, reason));
      const isSecondPass = (row: number): boolean => {
        const passes = this.passes.get(key);
        if (!passes) unsettled.add(plan);
        else if (!passes.has(lines[row])) throw refuse(row, REPEATED);
        return passes?.get(lines[row]) ?? false;
      };
      if (takeOriginal) originals.set(name, takeOriginal(cells));
      return [name, plan.convert(cells, { refuse, isSecondPass, isLenient: plan.isLenient })] as const;
    });
    return new Batch(
      new Map(converted),
      lines instanceof Float64Array ? lines : Float64Array.from(lines),
      originals,
    );
  }

  private async findPasses({
    key,
    readLocal,
    seriesKeys,
  }: ColumnPlan): Promise<ReadonlyMap<number, boolean>> {
    const { raw, zone } = this.conversion;
    if (!zone || !readLocal) return new Map();
    // Steps may group in different ways, and a pipeline may not group at all. The finest series that tell count.
    const groupings = seriesKeys.length > 0 ? [[], seriesKeys] : [[]];
    const finders = groupings.map(() => new RepeatedHours(zone));
    for await (const batch of raw.batches(new Set([key, ...seriesKeys]))) {
      const times = new TextMemo(cellsOf(batch, key), readLocal);
      const labels = groupings.map((keys) => keys.map((each) => cellsOf(batch, each)));
      for (let row = 0; row < batch.length; row++) {
        const time = times.at(row);
        if (Number.isNaN(time)) continue;
        for (const [at, finder] of finders.entries())
          finder.add(
            labels[at].map((cells) => labelKey(cells.textAt(row))).join("\0"),
            time,
            batch.lines[row],
          );
      }
    }
    return new Map(finders.flatMap((finder) => [...finder.finish()]));
  }
}

function cellsOf({ columns, length }: RawBatch, key: string): Cells {
  return columns.get(key) ?? new ValueCells(new Array(length));
}
