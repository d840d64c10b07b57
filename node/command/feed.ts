import type { Feature, Frame } from "../../index.js";
import { executorOf } from "../../src/engine/feature.js";
import { indices } from "../../src/math/random.js";
import type { FileForms } from "../columns/forms.js";
import type { ColumnPlan } from "../columns/plan.js";
import { checkGroupCount, checkMemory, LIMITS } from "../limits.js";
import type { Batch } from "../table/batch.js";
import { NumberRoom } from "../table/number-room.js";
import type { OutputFormat } from "../table/options.js";
import { groupKeys, isEachSeriesInOrder, readSorted, rebatch } from "../table/order.js";
import { TableFile } from "../table/table-file.js";
import { Dispatcher } from "./dispatcher.js";
import { formOptions, type InputFlags, type WorkerFlags } from "./flags.js";
import { requireLikeTimes } from "./joins.js";
import { groupingsOf, needsOf, orderingsOf, timeNamesOf, withTimeUnit } from "./needs.js";
import { progressBar, say } from "./output.js";
import { Passing } from "./passing.js";

/** A batch has about this many cells, features included, within these bounds on its rows. */
const BATCH_CELLS = 2 ** 21;
const BATCH_ROWS = { least: 256, most: 2 ** 16 };

/** A file, read as one feature needs it: by its names, in its forms, and in its order. */
export class Feed {
  plans: readonly ColumnPlan[];
  /** The time column that the rows have to be sorted by, if they are out of order. */
  sortedBy: string | undefined;
  private rowsLeft = 0;
  /** Where set, only the rows for whose position in the order of work it holds are fed. */
  isFed: ((position: number) => boolean) | undefined;

  private constructor(
    readonly file: TableFile,
    private readonly feature: Feature,
    private readonly dispatcher: Dispatcher,
    readonly passing: Passing,
  ) {
    this.plans = this.plan();
  }

  /** Opens a file for as long as some work lasts. `earlier` are the forms of the file that the feature was fitted on. */
  static async use<Result>(
    path: string,
    flags: InputFlags & WorkerFlags,
    {
      feature,
      forms: earlier,
      output,
    }: { feature: Feature; forms: FileForms | undefined; output?: OutputFormat },
    work: (feed: Feed) => Promise<Result>,
  ): Promise<Result> {
    const passing = new Passing(feature, output);
    const options = withTimeUnit(formOptions(flags), feature);
    const keepsSpelling = passing.keeping === "text";
    const reader = { options, timeNames: timeNamesOf(feature), earlier, keepsSpelling, notify: say };
    const file = await TableFile.open(path, { ...reader, onProgress: progressBar("Checking") });
    try {
      return await Dispatcher.use(flags, feature, async (dispatcher) => {
        const feed = new Feed(file, feature, dispatcher, passing);
        requireLikeTimes(feature, feed.plans, file.name);
        await feed.checkOrder();
        return work(feed);
      });
    } finally {
      file.close();
    }
  }

  get forms(): FileForms {
    return this.file.formsOf(this.plans);
  }

  /** Reads the columns as the feature, which has just been fitted, will read them from now on. Says whether that is new. */
  replan(before: ReadonlySet<string>): boolean {
    const isNewLabel = this.feature.inputs.some(({ name, kind }) => kind === "category" && !before.has(name));
    if (isNewLabel) this.plans = this.plan();
    return isNewLabel;
  }

  /** The rows in the order in which they are worked through, in pieces of any size. */
  async *pieces(plans: readonly ColumnPlan[] = this.plans): AsyncGenerator<Batch> {
    const { file, sortedBy, isFed } = this;
    const all = sortedBy === undefined ? file.batches(plans) : [await readSorted(file, plans, sortedBy)];
    let done = 0;
    for await (const piece of all) {
      yield isFed ? piece.take(indices(piece.length).filter((row) => isFed(done + row))) : piece;
      done += piece.length;
    }
  }

  /** There is at least one batch. On its way to CSV, each lasts only until the next is asked for. */
  async *batches(plans: readonly ColumnPlan[] = this.plans): AsyncGenerator<Batch> {
    const times = new Set(orderingsOf(this.feature).map(({ time }) => time));
    // No sorting suits two time columns at once, but the engine orders a single batch for each.
    const isIndivisible = this.sortedBy !== undefined && times.size > 1;
    const size = (): number => (isIndivisible ? this.file.rowCount : this.batchRows());
    const show = progressBar("Working");
    // The writers of other formats gather rows from several batches.
    const room = this.passing.keeping === "text" ? new NumberRoom() : undefined;
    let done = 0;
    for await (const batch of rebatch(this.pieces(plans), size, [...times][0], room)) {
      done += batch.length;
      this.rowsLeft = this.file.rowCount - done;
      yield batch;
      show(done / Math.max(1, this.file.rowCount));
    }
  }

  /** Runs the feature on a batch, within the limits, and with the file's lines in its errors. */
  run<Result>(batch: Batch, work: () => Result): Result {
    const result = this.file.locating(batch, work);
    this.checkLimits();
    return result;
  }

  /** `run` for a transform, which the workers may take. */
  async transform(batch: Batch): Promise<Frame> {
    try {
      const frame = await this.dispatcher.transform(this.feature, this.passing.inputOf(batch), this.rowsLeft);
      this.checkLimits();
      return this.passing.outputOf(frame, batch);
    } catch (error) {
      throw this.file.located(batch, error);
    }
  }

  /** `run` for a fit. */
  fit(batch: Batch, work: (input: Frame) => Frame): Frame {
    return this.passing.outputOf(
      this.run(batch, () => work(this.passing.inputOf(batch))),
      batch,
    );
  }

  private plan(): ColumnPlan[] {
    const plans = this.file.plan({ ...needsOf(this.feature), keeping: this.passing.keeping });
    this.passing.setAside = new Set(plans.flatMap(({ name, isSetAside }) => (isSetAside ? [name] : [])));
    return plans;
  }

  private checkLimits(): void {
    for (const { size } of executorOf(this.feature).dataflow?.partitions ?? [])
      checkGroupCount(size, this.file.name);
    checkMemory(this.file.name);
  }

  private batchRows(): number {
    const { dataflow } = executorOf(this.feature);
    // Only a fit can tell how many columns the patterns make.
    const width = this.plans.length + (dataflow ? this.feature.outputNames.length : BATCH_CELLS / 4096);
    const rows = Math.min(BATCH_ROWS.most, Math.max(BATCH_ROWS.least, BATCH_CELLS / width));
    // The first batch of a fit chooses the columns, so its size must not depend on where the others run.
    return Math.ceil(dataflow ? rows * this.dispatcher.batchScale : rows);
  }

  private async checkOrder(): Promise<void> {
    const { file, plans, feature } = this;
    const orderings = orderingsOf(feature);
    for (const ordering of orderings) {
      if (await isEachSeriesInOrder(file, plans, ordering)) continue;
      this.sortedBy = orderings[0].time;
      break;
    }
    const falling = plans.find(({ direction }) => direction === "falling");
    if (orderings.length === 0 && falling) {
      say(
        `${file.name}: "${falling.name}" runs newest first, but the pipeline has no "time", so each row sees later ones. Set "time": "${falling.name}".`,
      );
    }
    if (file.rowCount > LIMITS.groups)
      for (const groupBy of groupingsOf(feature)) await this.countGroups(groupBy);
  }

  /** Keys cost far less than the groups' state, so too many are refused before any is made. */
  private async countGroups(groupBy: readonly string[]): Promise<void> {
    const keys = new Set<string>();
    for await (const batch of this.file.batches(this.plans.filter(({ name }) => groupBy.includes(name)))) {
      const keyAt = groupKeys(batch, groupBy);
      for (let row = 0; row < batch.length; row++) keys.add(keyAt(row));
      checkGroupCount(keys.size, this.file.name);
    }
  }
}
