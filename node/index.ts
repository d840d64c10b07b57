export type { RunOptions } from "./parallel/coordinate.js";
export { type StartWorkerOptions, startWorker } from "./parallel/queue-worker.js";
export { Workers, type WorkersOptions } from "./parallel/workers.js";
export { type ReadBatchesOptions, type ReadOptions, readBatches, readTable } from "./table/read.js";
export { type WriteOptions, writeTable } from "./table/write.js";
