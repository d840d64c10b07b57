import { renumberRow } from "../../errors.js";
import { gather } from "../../math/arrays.js";
import type { BlockJob } from "./block-loop.js";

const FEWEST_OUTPUTS = 16;
const FEWEST_ROWS = 50_000;

/**
 * Where groups take turns, as in a panel sorted by date, each value that a group writes lands on another page of
 * memory. So a large job with many outputs writes them group after group, and then puts each column in order.
 */
export function inGroupOrder(job: BlockJob, run: (job: BlockJob) => void): void {
  const { inputs, outputs, times, order } = job;
  if (!order || order.length < FEWEST_ROWS || outputs.length < FEWEST_OUTPUTS) {
    run(job);
    return;
  }
  const { length } = order;
  const reordered = (column: Float64Array): Float64Array => {
    const copy = new Float64Array(length);
    gather(column, order, 0, length, copy);
    return copy;
  };
  try {
    run({ ...job, inputs: inputs.map(reordered), times: times && reordered(times), order: undefined });
  } catch (error) {
    throw renumberRow(error, (row) => order[row]);
  }
  const places = new Int32Array(length);
  for (let place = 0; place < length; place++) places[order[place]] = place;
  const written = new Float64Array(length);
  for (const output of outputs) {
    written.set(output);
    pick(written, places, output);
  }
}

function pick(source: Float64Array, places: Int32Array, target: Float64Array): void {
  for (let row = 0; row < places.length; row++) target[row] = source[places[row]];
}
