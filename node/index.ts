export type { RunOptions } from "./parallel/coordinate.js";
export { type StartWorkerOptions, startWorker } from "./parallel/queue-worker.js";
export { Workers, type WorkersOptions } from "./parallel/workers.js";
export type { ConnectSharedOptions, CreateSharedOptions, EventOptions } from "./shared/options.js";
export { SharedPipeline } from "./shared/shared-pipeline.js";
export { readState, writeState } from "./state/state-files.js";
export { type ReadBatchesOptions, type ReadOptions, readBatches, readTable } from "./table/read.js";
export { type WriteOptions, writeTable } from "./table/write.js";
