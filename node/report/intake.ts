/**
 * Takes one column of a batch whose rows it has been told of. Handing each column to all its takers in turn,
 * while it is in the processor's cache, is quicker than handing them the whole batch.
 */
export type Intake = (values: Float64Array, position: number) => void;
