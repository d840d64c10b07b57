// A piecewise linear trend plus sine waves, as a function of the ticks since the first training row. A tick is a row or
// a millisecond; the model's own numbers are in units of rows or days.
import * as v from "valibot";
import { type Block, listOf } from "../../src/authoring.js";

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

export function harmonicsOf({ seasonalities }: TrendSettings): { period: number; harmonic: number }[] {
  return seasonalities.flatMap(({ period, order }) =>
    Array.from({ length: order }, (_, below) => ({ period, harmonic: below + 1 })),
  );
}

/** Whole cycles come off exactly, so two waves that coincide on the rows are equal there, and one is left out of the fit. */
export function angleAt(ticks: number, harmonic: number, cycleTicks: number): number {
  const travelled = ticks * harmonic;
  return 2 * Math.PI * ((travelled - cycleTicks * Math.floor(travelled / cycleTicks)) / cycleTicks);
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
