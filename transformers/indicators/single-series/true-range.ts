// The average true range of one column, which three indicators share.
import {
  type Block,
  checkMinPeriods,
  option,
  type ParsedOptions,
  RollingWindow,
  subtract,
  wherePresent,
} from "../../../src/authoring.js";

export const RANGE_OPTIONS = {
  trueRangeLookback: option.count("The rows that a true range covers.", { default: 4 }),
  trueRangeMinPeriods: option.count("The non-missing values that it needs. By default, all.", {
    min: 0,
    optional: true,
  }),
  averageTrueRangeSpan: option.count("The true ranges that are averaged.", { default: 6 }),
  averageTrueRangePeriods: option.count("The non-missing true ranges that the average needs.", {
    min: 0,
    default: 1,
  }),
};

type Options = ParsedOptions<typeof RANGE_OPTIONS>;
type RangeWindows = { values: RollingWindow; ranges: RollingWindow };

export function checkRange(options: Options): string | undefined {
  return (
    checkMinPeriods(options, "trueRangeMinPeriods", options.trueRangeLookback) ??
    checkMinPeriods(options, "averageTrueRangePeriods", options.averageTrueRangeSpan)
  );
}

export function trueRangeWarmUp(options: Options): number {
  return Math.max(1, options.trueRangeMinPeriods ?? options.trueRangeLookback);
}

export function averageRangeWarmUp(options: Options): number {
  return trueRangeWarmUp(options) + Math.max(1, options.averageTrueRangePeriods) - 1;
}

export function createRangeWindows(options: Options): RangeWindows {
  return {
    values: new RollingWindow(options.trueRangeLookback, options.trueRangeMinPeriods),
    ranges: new RollingWindow(options.averageTrueRangeSpan, options.averageTrueRangePeriods),
  };
}

export function trueRange(block: Block, { values }: RangeWindows, out?: Float64Array): Float64Array {
  const input = block.inputs[0];
  return wherePresent(block, subtract(block, values.push(block, input).max(), values.min()), input, out);
}

export function averageRange(block: Block, windows: RangeWindows, out?: Float64Array): Float64Array {
  return windows.ranges.push(block, trueRange(block, windows)).mean(out);
}
