import { fixedMilliseconds } from "../../time/duration.js";
import type { Sample } from "./sample.js";

/** A number of rows of the same group, or a duration. */
export type LabelDelay = number | string | undefined;

/** When each row of a sample comes, and when its label becomes known. Without times, the clock counts rows. */
export function labelTiming(
  { length, times, groups }: Pick<Sample, "length" | "times" | "groups">,
  delay: LabelDelay,
): { clock: Float64Array; knownAt: Float64Array } {
  const clock = times.length > 0 ? times : new Float64Array(length).map((_, position) => position);
  if (typeof delay !== "number") {
    const wait = delay === undefined ? 0 : fixedMilliseconds(delay);
    return { clock, knownAt: clock.map((time) => time + wait) };
  }
  const knownAt = new Float64Array(length).fill(Number.POSITIVE_INFINITY);
  const positionsByGroup: number[][] = [];
  for (let position = 0; position < length; position++) {
    positionsByGroup[groups[position]] ??= [];
    const positions = positionsByGroup[groups[position]];
    if (positions.push(position) > delay) knownAt[positions[positions.length - 1 - delay]] = clock[position];
  }
  return { clock, knownAt };
}

/** Hides the labels that are not yet known when the fit rows end: they would tell later rows their own future. */
export function withKnownLabels(sample: Sample, delay: LabelDelay): Sample {
  if (delay === undefined) return sample;
  const { clock, knownAt } = labelTiming(sample, delay);
  const end = clock[sample.length - 1];
  return {
    ...sample,
    target: sample.target.map((label, position) => (knownAt[position] <= end ? label : Number.NaN)),
  };
}
