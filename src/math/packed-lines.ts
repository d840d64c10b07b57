import { type MatricesExports, matricesModule } from "../wasm/generated/matrices.js";
import { TILE } from "../wasm/layout.js";
import { Shelf, type ShelfMemory } from "../wasm/shelf.js";
import { copyRange } from "./arrays.js";

/** The rows of one pass and their results should fit the processor's second-level cache. */
const VALUES_OF_A_PASS = 16_384;

type Columns = readonly Float64Array[];
type Measure = "products" | "squaredDistances";

/** Each column is read as `(x - mean) / scale`. */
interface Scaling {
  readonly means: readonly number[];
  /** By default 1. */
  readonly scales?: readonly number[];
}

const shelf = /* @__PURE__ */ new Shelf(matricesModule);

function inWholeTiles(count: number): number {
  return Math.ceil(count / TILE) * TILE;
}

/**
 * Lines of equally many numbers, such as weights or points, that stay in WebAssembly's memory to be compared with
 * rows. Every sum adds its terms in the order of the columns, however many rows come at once.
 */
export class PackedLines {
  readonly count: number;
  private readonly width: number;
  private readonly rowsOfAPass: number;
  private readonly memory: ShelfMemory<MatricesExports>;
  private readonly address: number;
  private readonly scalingAddress: number | undefined;

  /** @param scaling Applies to the rows, not to the lines. */
  constructor(lines: readonly ArrayLike<number>[], scaling?: Scaling) {
    this.count = lines.length;
    this.width = lines[0]?.length ?? 0;
    // A row has its columns, a result for each line, and the nearest line.
    const valuesOfARow = this.width + this.count + 1;
    // An odd number of tiles keeps the columns from falling on the same few sets of the cache.
    this.rowsOfAPass = TILE * (Math.floor(VALUES_OF_A_PASS / valuesOfARow / TILE) | 1);
    const bytes = 8 * inWholeTiles(this.count) * this.width;
    const { memory, address } = shelf.place(bytes + 16 * this.width, 8 * this.rowsOfAPass * valuesOfARow);
    this.memory = memory;
    this.address = address;
    this.replace(lines);
    this.scalingAddress = scaling && address + bytes;
    if (!scaling) return;
    const { means, scales = means.map(() => 1) } = scaling;
    memory.instance.f64.set([...means, ...scales], (address + bytes) / 8);
  }

  /** Takes other lines of the same shape. */
  replace(lines: readonly ArrayLike<number>[]): void {
    const { f64 } = this.memory.instance;
    const stride = inWholeTiles(this.count);
    for (let position = 0; position < this.count; position++) {
      const line = lines[position];
      const first = this.address / 8 + position;
      for (let at = 0; at < this.width; at++) f64[first + at * stride] = line[at];
    }
  }

  /** The same, from one array for each column. */
  replaceByColumns(columns: Columns): void {
    const stride = inWholeTiles(this.count);
    for (let at = 0; at < this.width; at++)
      this.memory.instance.f64.set(columns[at], this.address / 8 + at * stride);
  }

  /** For each line, the first `length` rows' sums of the columns times its weights. */
  weightedSums(columns: Columns, length: number, outs: Columns): void {
    this.writeAll("products", columns, length, outs);
  }

  /** For each line, the first `length` rows' squared distances from it. */
  squaredDistances(columns: Columns, length: number, outs: Columns): void {
    this.writeAll("squaredDistances", columns, length, outs);
  }

  /**
   * The position of each row's nearest line, the earlier on a tie, and NaN if no distance is finite.
   * @param distances Gets the Euclidean distances to each line, if they are wanted.
   */
  nearest(columns: Columns, length: number, out: Float64Array, distances?: Columns): void {
    const { exports } = this.memory.instance;
    const { count } = this;
    for (let from = 0; from < length; from += this.rowsOfAPass) {
      const rows = Math.min(this.rowsOfAPass, length - from);
      const results = this.measure("squaredDistances", columns, from, rows);
      exports.markLeast(results, 8 * strideOf(rows), count, rows);
      this.copyResults(results, count, rows, out, from);
      if (!distances) continue;
      exports.takeRoots(results, count * strideOf(rows));
      for (let line = 0; line < count; line++) this.copyResults(results, line, rows, distances[line], from);
    }
  }

  /** One point's dot product with each line, or its squared distance from each. */
  against(point: Float64Array, measure: Measure, out: Float64Array): Float64Array {
    const { f64 } = this.memory.instance;
    f64.set(point, this.memory.workAddress / 8);
    copyRange(f64, this.measureCopied(measure, 1) / 8, this.count, out, 0);
    return out;
  }

  private writeAll(measure: Measure, columns: Columns, length: number, outs: Columns): void {
    for (let from = 0; from < length; from += this.rowsOfAPass) {
      const rows = Math.min(this.rowsOfAPass, length - from);
      const results = this.measure(measure, columns, from, rows);
      for (let line = 0; line < this.count; line++) this.copyResults(results, line, rows, outs[line], from);
    }
  }

  private measure(measure: Measure, columns: Columns, from: number, rows: number): number {
    const { f64 } = this.memory.instance;
    const first = this.memory.workAddress / 8;
    const stride = strideOf(rows);
    for (let at = 0; at < this.width; at++) copyRange(columns[at], from, rows, f64, first + at * stride);
    return this.measureCopied(measure, rows);
  }

  /** Returns the address of the results, which lie line by line. */
  private measureCopied(measure: Measure, rows: number): number {
    const { address, scalingAddress, count, width } = this;
    const { workAddress, instance } = this.memory;
    const kernel = measure === "products" ? instance.exports.products : instance.exports.squaredDistances;
    const rowStride = 8 * strideOf(rows);
    const lineStride = 8 * inWholeTiles(count);
    const results = workAddress + width * rowStride;
    if (scalingAddress) instance.exports.standardize(workAddress, rowStride, width, rows, scalingAddress);
    // A lone row would fill one lane of eight, so then the lanes run along the lines. The sums are the same.
    if (rows === 1) kernel(address, count, lineStride, workAddress, rows, rowStride, width, results);
    else kernel(workAddress, rows, rowStride, address, count, lineStride, width, results);
    return results;
  }

  private copyResults(results: number, line: number, rows: number, out: Float64Array, from: number): void {
    copyRange(this.memory.instance.f64, results / 8 + line * strideOf(rows), rows, out, from);
  }
}

/** The values from one column of a pass to the next. */
function strideOf(rows: number): number {
  return rows === 1 ? 1 : inWholeTiles(rows);
}
