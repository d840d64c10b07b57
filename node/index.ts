export { type ReadBatchesOptions, type ReadOptions, readBatches, readTable } from "./table/read.js";
export { type WriteOptions, writeTable } from "./table/write.js";
