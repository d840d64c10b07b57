import * as v from "valibot";
import {
  type Block,
  type Bound,
  type Concern,
  cannotLearn,
  defineFeature,
  History,
  names,
  option,
} from "../../../src/authoring.js";
import { listNames } from "../../../src/wording.js";
import { numbered } from "../../common/numbered.js";
import { stemOfPoint } from "../names.js";
import { biasesSchema, learnBiases, type MiniRocketBiases } from "./biases.js";
import { type Channels, Convolver } from "./convolver.js";
import { dilationsFor, featuresPerKernel, KERNEL_COUNT, KERNEL_LENGTH } from "./kernels.js";
import {
  arrangeChannels,
  type ChannelOption,
  isComplete,
  RowReader,
  seriesInRows,
  seriesInWindows,
} from "./sources.js";

const MOST_FEATURES = 1_000_000;

/** `columns` is the engine's option. */
interface Settings {
  readonly columns?: unknown;
  readonly channels?: ChannelOption | undefined;
  readonly window?: number | undefined;
  readonly referenceLength?: number | undefined;
}

function checkSettings({ columns, channels, window, referenceLength }: Settings): string | undefined {
  if (channels && columns !== undefined) return 'give "columns" or "channels", not both.';
  return window !== undefined && referenceLength !== undefined
    ? '"window" is the length of every series. Leave out "referenceLength".'
    : undefined;
}

/** The columns of each channel, and the most values that a series can have. With a window, a column is a channel. */
function shapeOf({ options, columns }: Bound<Settings>): { channels: number[][]; longest: number } {
  const { window } = options;
  if (window !== undefined) return { channels: columns.map((_, position) => [position]), longest: window };
  const channels = arrangeChannels(columns, options.channels);
  return { channels, longest: channels[0].length };
}

function doubtDefaultColumns(
  { options, columns }: Pick<Bound<Settings>, "options" | "columns">,
  available: readonly string[],
): Concern | undefined {
  if (options.columns !== undefined || options.channels || options.window !== undefined) return undefined;
  return bypassedStep(columns, available) ?? strayColumns(columns);
}

/** A scaler or an imputer treats each position on its own, which changes a series' shape. So it is never taken unasked. */
function bypassedStep(columns: readonly string[], available: readonly string[]): Concern | undefined {
  const present = new Set(available);
  for (const name of [...available].reverse()) {
    const [, point, ending] = /^(.+__t\d+)(__.+)$/s.exec(name) ?? [];
    if (point === undefined || !columns.includes(point)) continue;
    const channel = columns.filter((other) => stemOfPoint(other) === stemOfPoint(point));
    if (!channel.every((other) => present.has(other + ending))) continue;
    const reason = `it reads the series as seriesToRows wrote them, and ignores what an earlier step made of them, such as "${name}". Set "columns" to ["*${ending}"] to read that, or name the original columns.`;
    return { code: "STRAY_COLUMN", reason, column: point };
  }
  return undefined;
}

/** An id or a label that is a number would pass for a point of the series. */
function strayColumns(columns: readonly string[]): Concern | undefined {
  const strays = columns.filter((name) => !/\d/.test(name));
  if (strays.length === 0 || columns.length - strays.length < Math.max(KERNEL_LENGTH, columns.length / 2))
    return undefined;
  const reason = `it reads ${listNames(strays)} as part of each series, among numbered columns. Set "columns" to those of the series.`;
  return { code: "STRAY_COLUMN", reason, column: strays[0] };
}

function windowAt(histories: readonly History[], row: number, size: number): Channels | undefined {
  const [{ first, oldest }] = histories;
  if (first + row + 1 - size < oldest) return undefined;
  const series = histories.map((own) => own.values.subarray(own.first + row + 1 - size, own.first + row + 1));
  return isComplete(series) ? series : undefined;
}

function writeRow({ outputs }: Block, row: number, features: Float64Array): void {
  for (let feature = 0; feature < features.length; feature++) outputs[feature][row] = features[feature];
}

/**
 * MiniRocket (Dempster, Schmidt and Webb, 2021): features for classifying series with a linear model. It convolves
 * a series with 84 fixed kernels at up to 32 dilations. Each output `1`, `2`, … is the fraction of one convolution's
 * values above a bias. The biases are quantiles on series drawn from the first fit; no label is read, and the series
 * are not normalised. See [Extraction](../extraction.md#classifying-series).
 *
 * Each row is one series, in the columns that it reads. By default those are the ones that `seriesToRows` wrote, with
 * a channel for each of its value columns; failing that, every numeric column. With `window`, the series is the
 * group's last rows instead, and each column is a channel.
 *
 * If the training series have one length, every second kernel leaves out the values that reach past the ends, wherever
 * some are left. If their lengths differ, all values count.
 *
 * Warm-up: none, or `window` rows.
 *
 * Missing values: missing cells at the end of a row make its series shorter, down to its shortest channel. A series
 * with any other gap, or with no value, gives NaN and is not learned from.
 *
 * @example
 * const rocket = new MiniRocket({ window: 9 });
 * const features = rocket.fit([3, 1, 4, 1, 5, 9, 2, 6, 5, 3]);
 * features.names.length; // => 9996
 * features.names[0]; // => "mini_rocket__1"
 */
export class MiniRocket extends defineFeature({
  type: "MiniRocket",
  stage: "map",
  summary: "About 10,000 convolution features of a series, for a linear classifier.",
  options: {
    features: option.count("How many outputs, rounded down to a multiple of 84.", {
      min: KERNEL_COUNT,
      max: MOST_FEATURES,
      default: 10_000,
    }),
    channels: option.custom(
      "In place of `columns`: the columns of each channel of a multivariate series.",
      "a list with a pattern or a list of names for each channel",
      v.pipe(v.array(names), v.nonEmpty()),
      { optional: true },
    ),
    window: option.count("Reads each group's last n rows as the series.", {
      min: KERNEL_LENGTH,
      optional: true,
    }),
    referenceLength: option.count(
      "The length that the dilations follow. By default the longest training series'.",
      {
        min: KERNEL_LENGTH,
        optional: true,
      },
    ),
    seed: option.count("Seeds the draws of series and channels.", { min: 0, default: 0 }),
  },
  reads: "together",
  check: checkSettings,
  impliedColumns: ({ channels }) => channels?.flat(),
  preferredColumns: (numeric, { window }) =>
    window === undefined ? numeric.filter((name) => stemOfPoint(name) !== undefined) : [],
  concern: doubtDefaultColumns,
  warmUp: ({ window }) => window ?? 1,
  learn(sample, context): MiniRocketBiases {
    const { options } = context;
    const { window } = options;
    const training =
      window === undefined
        ? seriesInRows(sample, new RowReader(shapeOf(context).channels))
        : seriesInWindows(sample, window);
    if (training.lengths.length === 0) {
      throw cannotLearn(
        window === undefined
          ? "no training row holds a series without a gap. Fill the gaps first."
          : `the training rows have no ${window} rows of one group without a gap. Fit on more rows.`,
      );
    }
    const length = options.referenceLength ?? training.lengths.reduce((most, own) => Math.max(most, own));
    if (length >= KERNEL_LENGTH) return learnBiases(training, length, options);
    throw cannotLearn(
      `a series needs ${KERNEL_LENGTH} values, but the longest has ${length}. Each row is one series: use seriesToRows on long data, or set "window".`,
    );
  },
  learnedSchema(context) {
    const { features, referenceLength } = context.options;
    const { channels, longest } = shapeOf(context);
    return biasesSchema(features, channels.length, referenceLength ?? longest);
  },
  outputs: ({ options }) => numbered(KERNEL_COUNT * featuresPerKernel(options.features)),
  infallible: true,
  prepare(context) {
    const { learned, options } = context;
    const { channels, longest } = shapeOf(context);
    const dilations = dilationsFor(learned.referenceLength, options.features);
    const bank = { ...learned, dilations, trimsPadding: learned.equalLengths };
    return { convolver: new Convolver(bank, channels.length, longest), reader: new RowReader(channels) };
  },
  carriesState: ({ window }) => window !== undefined,
  state: ({ options: { window = 1 }, columns }) => ({
    histories: columns.map(() => new History(window - 1)),
  }),
  fixedState: true,
  run(block, { histories }, { options: { window }, prepared: { convolver, reader } }) {
    if (window !== undefined) {
      for (const [channel, history] of histories.entries()) history.push(block, block.inputs[channel]);
    }
    for (let row = 0; row < block.length; row++) {
      const series = window === undefined ? reader.read(block.inputs, row) : windowAt(histories, row, window);
      if (series) writeRow(block, row, convolver.featuresOf(series));
    }
  },
}) {}
