// A piecewise linear trend plus sine waves, as a function of the ticks since the first fit row. A tick is a row or
// a millisecond; the model's own numbers are in units of rows or days.
import * as v from "valibot";
import { type Block, cannotLearn, listOf } from "../../../src/authoring.js";
import { reduceRegression, solveReduced } from "../../../src/math/least-squares.js";
import { maximum, mean } from "../../../src/math/statistics.js";

/** Slope changes lie in this share of the fit span, so that the last slope rests on enough rows. */
const CHANGEPOINT_SPAN = 0.8;

export interface TrendSettings {
  readonly seasonalities: readonly { readonly period: number; readonly order: number }[];
  readonly changepoints: number;
  readonly changepointPenalty: number;
}

export interface TrendModel {
  readonly intercept: number;
  readonly slope: number;
  readonly changepoints: { readonly at: number; readonly slopeChange: number }[];
  readonly waves: {
    readonly period: number;
    readonly harmonic: number;
    readonly sine: number;
    readonly cosine: number;
  }[];
}

export function trendModelEntries(settings: TrendSettings): {
  [Key in keyof TrendModel]: v.GenericSchema<TrendModel[Key]>;
} {
  const number = v.number();
  const wave = v.strictObject({ period: number, harmonic: number, sine: number, cosine: number });
  return {
    intercept: number,
    slope: number,
    changepoints: listOf(v.strictObject({ at: number, slopeChange: number }), settings.changepoints),
    waves: listOf(wave, harmonicsOf(settings).length),
  };
}

function harmonicsOf({ seasonalities }: TrendSettings): { period: number; harmonic: number }[] {
  return seasonalities.flatMap(({ period, order }) =>
    Array.from({ length: order }, (_, below) => ({ period, harmonic: below + 1 })),
  );
}

/** Whole cycles come off exactly, so two waves that coincide on the rows are equal there, and one is left out of the fit. */
function angleAt(ticks: number, harmonic: number, cycleTicks: number): number {
  const travelled = ticks * harmonic;
  return 2 * Math.PI * ((travelled - cycleTicks * Math.floor(travelled / cycleTicks)) / cycleTicks);
}

/** A wave that every row meets at a node is nothing but rounding, which least squares would blow up. */
function withoutResidue(wave: Float64Array): Float64Array {
  return wave.every((value) => Math.abs(value) < 1e-9) ? wave.fill(0) : wave;
}

/** @param ticks The time of each value; the earliest is 0. */
export function fitTrendModel(
  ticks: Float64Array,
  values: Float64Array,
  unit: number,
  settings: TrendSettings,
): TrendModel {
  const harmonics = harmonicsOf(settings);
  const needed = 2 + 2 * harmonics.length;
  if (values.length < needed) {
    throw cannotLearn(
      `the line and the seasonal terms need ${needed} fit rows with a value, but there are ${values.length}.`,
    );
  }
  const spanTicks = maximum(ticks);
  if (spanTicks === 0) throw cannotLearn("all fit rows are at the same time, so they show no trend.");
  const knots = Array.from(
    { length: settings.changepoints },
    (_, below) => (CHANGEPOINT_SPAN * (below + 1)) / settings.changepoints,
  );

  // The ridge penalty is one more row for each slope change, which pulls it towards 0.
  const padded = (entries: Float64Array): Float64Array => {
    const column = new Float64Array(values.length + knots.length);
    column.set(entries);
    return column;
  };
  const progress = ticks.map((tick) => tick / spanTicks);
  const hinges = knots.map((knot, position) => {
    const hinge = padded(progress.map((share) => Math.max(0, share - knot)));
    hinge[values.length + position] = Math.sqrt(settings.changepointPenalty);
    return hinge;
  });
  const waves = harmonics.flatMap(({ period, harmonic }) => {
    const angles = ticks.map((tick) => angleAt(tick, harmonic, period * unit));
    return [angles.map(Math.sin), angles.map(Math.cos)].map(withoutResidue).map(padded);
  });
  const level = mean(values);
  const columns = [padded(ticks.map(() => 1)), padded(progress), ...waves, ...hinges];
  const { coefficients } = solveReduced(
    reduceRegression(columns, padded(values.map((value) => value - level))),
  );

  const span = spanTicks / unit;
  return {
    intercept: level + coefficients[0],
    slope: coefficients[1] / span,
    changepoints: knots.map((knot, position) => ({
      at: knot * span,
      slopeChange: coefficients[needed + position] / span,
    })),
    waves: harmonics.map((wave, position) => ({
      ...wave,
      sine: coefficients[2 + 2 * position],
      cosine: coefficients[3 + 2 * position],
    })),
  };
}

export function writeTrend(
  block: Block,
  ticks: Float64Array,
  unit: number,
  model: TrendModel,
  out: Float64Array,
): void {
  const { intercept, slope, changepoints } = model;
  for (let row = 0; row < block.length; row++) {
    const elapsed = ticks[row] / unit;
    let trend = intercept + slope * elapsed;
    for (let next = 0; next < changepoints.length && changepoints[next].at < elapsed; next++) {
      trend += changepoints[next].slopeChange * (elapsed - changepoints[next].at);
    }
    out[row] = trend;
  }
}

export function writeSeason(
  block: Block,
  ticks: Float64Array,
  unit: number,
  { waves }: TrendModel,
  out: Float64Array,
): void {
  out.fill(0, 0, block.length);
  for (const { period, harmonic, sine, cosine } of waves) {
    for (let row = 0; row < block.length; row++) {
      const angle = angleAt(ticks[row], harmonic, period * unit);
      out[row] += sine * Math.sin(angle) + cosine * Math.cos(angle);
    }
  }
}
