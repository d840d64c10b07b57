import { type Frame, Lags, Pipeline } from "nopeek";

const pipeline = new Pipeline({ steps: [new Lags()] });
export const frame: Frame = pipeline.transform([1], { into: pipeline.fit([0]) });
export const numbers: Float32Array = pipeline.update({ value: 2 }, { into: new Float32Array(3) });
// @ts-expect-error A plain array is not filled.
pipeline.update({ value: 2 }, { into: [0, 0, 0] });

// What a user exports must have a type that their declarations can name.
export const row = pipeline.update({ value: 2 });
export const lagged = new Lags().update({ value: 2 });
export const fitted = pipeline;
