import { checkMinPeriods, defineFeature, option, RollingWindow, writeBands } from "../../../src/authoring.js";
import { typicalValue } from "./typical-value.js";

/**
 * Over a window of the `TypicalValue`, the outputs `upper` and `lower` are the mean plus and minus a multiple
 * of the standard deviation, which divides by the count. For bands around the input itself, set
 * `typicalValueLookbackPeriod` to 1.
 *
 * Warm-up: the two windows' `minPeriods`, added up; 11 rows by default.
 *
 * Missing values: a missing row has no typical value, and the bands cover those that exist.
 *
 * @example
 * const bands = new BollingerBands({ typicalValueLookbackPeriod: 1, movingAverageTypicalValueLookbackPeriod: 2 });
 * bands.fit([1, 3, 7]).column("value__bollinger_2__upper"); // => [NaN, 4, 9]
 */
export class BollingerBands extends defineFeature({
  type: "BollingerBands",
  summary: "Bands around the mean typical value, as wide as a multiple of its standard deviation.",
  options: {
    typicalValueLookbackPeriod: option.count("The rows behind each typical value.", { default: 6 }),
    typicalValueMinPeriods: option.count("The non-missing values that it needs. By default, all.", {
      min: 0,
      optional: true,
    }),
    movingAverageTypicalValueLookbackPeriod: option.count("The typical values behind the bands.", {
      default: 6,
    }),
    movingAverageTypicalValueMinPeriods: option.count(
      "The non-missing ones that they need. By default, all.",
      {
        min: 0,
        optional: true,
      },
    ),
    standardDeviationMultiplier: option.number("The distance of each band, in standard deviations.", {
      min: 0,
      default: 2,
    }),
  },
  check: (options) =>
    checkMinPeriods(options, "typicalValueMinPeriods", options.typicalValueLookbackPeriod) ??
    checkMinPeriods(
      options,
      "movingAverageTypicalValueMinPeriods",
      options.movingAverageTypicalValueLookbackPeriod,
    ),
  name: (options) => `bollinger_${options.movingAverageTypicalValueLookbackPeriod}`,
  warmUp(options) {
    const typical = options.typicalValueMinPeriods ?? options.typicalValueLookbackPeriod;
    const bands =
      options.movingAverageTypicalValueMinPeriods ?? options.movingAverageTypicalValueLookbackPeriod;
    return Math.max(1, typical) + Math.max(1, bands) - 1;
  },
  outputs: () => ["upper", "lower"],
  infallible: true,
  fixedState: true,
  state: ({ options }) => ({
    values: new RollingWindow(options.typicalValueLookbackPeriod, options.typicalValueMinPeriods),
    typical: new RollingWindow(
      options.movingAverageTypicalValueLookbackPeriod,
      options.movingAverageTypicalValueMinPeriods,
    ),
  }),
  run(block, { values, typical }, { options }) {
    typical.push(block, typicalValue(block, values));
    const [upper, lower] = block.outputs;
    writeBands(block, typical.mean(), options.standardDeviationMultiplier, typical.std(0), upper, lower);
  },
}) {}
