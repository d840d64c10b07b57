import { type Bound, defineFeature, History, isPattern, option, RollingWindow } from "../../src/authoring.js";
import { hasCode, locate } from "../../src/errors.js";
import { slidingSumsModule } from "../../src/wasm/generated/sliding-sums.js";
import { fillRow, type Output } from "./calculator.js";
import { SEPARATOR } from "./names.js";
import { Series } from "./series.js";
import {
  type CalculatorSettings,
  calculatorOptions,
  checkSettings,
  choiceFor,
  isPerColumn,
  outputsOf,
} from "./settings.js";
import { Stride } from "./stride.js";
import { WINDOW_CALCULATORS, type WindowCalculator } from "./window-calculators.js";

/** `name` and `time` are the engine's options. */
type Settings = CalculatorSettings & {
  readonly window: number;
  readonly name?: string;
  readonly time?: string;
};

/** A column's outputs by how they are computed. A position is one among the block's outputs. */
interface Plan {
  /** These two go by all outputs, and the lists by those that are used. */
  readonly hasWindow: boolean;
  readonly hasHistory: boolean;
  readonly sliding: readonly { readonly position: number; readonly compute: WindowCalculator }[];
  readonly afresh: readonly Output[];
  readonly afreshPositions: readonly number[];
}

/** `calculatorsFromColumns` cannot tell a name that the user gave this step from the column's own, and keeps both. */
function nameSuffix({ name }: Settings): string {
  return name === undefined ? "" : SEPARATOR + name;
}

function columnsOfMap(settings: Settings): string[] | undefined {
  if (!isPerColumn(settings.calculators)) return undefined;
  const suffix = nameSuffix(settings);
  return Object.keys(settings.calculators).map((key) =>
    key.endsWith(suffix) ? key.slice(0, key.length - suffix.length) : key,
  );
}

function columnOutputs({ options, columns: [column], hasTime }: Bound<Settings>): readonly Output[] {
  return outputsOf(
    choiceFor(options.calculators, column, column + nameSuffix(options)),
    options.custom,
    // Before the first fit, only the step's own option is known.
    hasTime || options.time !== undefined,
  );
}

function planOutputs(outputs: readonly Output[], used: readonly number[]): Plan {
  const slides = ({ calculator }: Output): boolean => Object.hasOwn(WINDOW_CALCULATORS, calculator);
  const afreshPositions = used.filter((position) => !slides(outputs[position]));
  return {
    hasWindow: outputs.some(slides),
    hasHistory: !outputs.every(slides),
    sliding: used
      .filter((position) => slides(outputs[position]))
      .map((position) => ({ position, compute: WINDOW_CALCULATORS[outputs[position].calculator] })),
    afresh: afreshPositions.map((position) => outputs[position]),
    afreshPositions,
  };
}

/** The window that ends on a row of the block: a view of the history, not a copy. */
function windowAt({ values, first }: History, row: number, size: number): Float64Array {
  return values.subarray(first + row + 1 - size, first + row + 1);
}

/**
 * Any calculators of tsfresh, DeltaPy and catch22, or your own, on the last `window` rows. Each is an output with
 * its usual name, such as `autocorrelation__lag_1`; [Extraction](../extraction.md) lists them. With `stride`, the
 * first full window is computed and then every `stride`-th, and the rows between are NaN. With a map for each
 * column, `columns` defaults to its keys. A preset has `linear_trend_timewise` only where `time` is set.
 *
 * The calculators of `minimal` cost O(1) a row, and the median O(log w). The others work on one window
 * at a time, in place.
 *
 * Warm-up: `window` rows. A calculator that needs more values than that stays NaN.
 *
 * Missing values: a window with a gap gives NaN.
 *
 * @example
 * const calculators = { absolute_maximum: null, quantile: [{ q: 0.25 }] };
 * const features = new RollingExtractor({ window: 2, calculators }).fit([1, -7, 5]);
 * features.column("value__extract_2__absolute_maximum"); // => [NaN, 7, 7]
 * features.column("value__extract_2__quantile__q_0.25"); // => [NaN, -5, -4]
 */
export class RollingExtractor extends defineFeature({
  type: "RollingExtractor",
  stage: "extract",
  summary: "The calculators of tsfresh, DeltaPy and catch22 on a trailing window.",
  options: {
    window: option.count("The rows in the window."),
    stride: option.count("The rows from one computed window to the next.", { default: 1 }),
    ...calculatorOptions("minimal"),
  },
  check(options) {
    try {
      checkSettings(options);
      return undefined;
    } catch (error) {
      if (hasCode(error, "INVALID_OPTION")) return error.reason;
      throw error;
    }
  },
  name: ({ window }) => `extract_${window}`,
  impliedColumns: columnsOfMap,
  measuresTime: (options) => checkSettings(options).some(({ needsTime }) => needsTime),
  needsTime: (options) => checkSettings(options).some(({ needsTime }) => needsTime),
  warmUp: ({ window }) => window,
  outputs(context) {
    const awaitsData = isPattern(context.columns[0]) && isPerColumn(context.options.calculators);
    return awaitsData ? ["*"] : columnOutputs(context).map(({ ending }) => ending);
  },
  infallible: true,
  prepare(context) {
    const plan = planOutputs(columnOutputs(context), context.usedOutputs);
    // Some calculators need WebAssembly. If it cannot start, that must show before a row has changed the state.
    if (plan.afresh.length > 0) slidingSumsModule.load();
    return plan;
  },
  state: ({ options: { window, stride }, prepared: { hasWindow, hasHistory }, hasTime }) => ({
    window: hasWindow ? new RollingWindow(window) : undefined,
    values: hasHistory ? new History(window - 1) : undefined,
    times: hasHistory && hasTime ? new History(window - 1) : undefined,
    stride: new Stride(window - 1, stride),
  }),
  run(block, { window, values, times, stride }, { options: { window: size }, prepared: plan }) {
    stride.push(block);
    if (window) {
      window.push(block, block.inputs[0]);
      for (const { position, compute } of plan.sliding) {
        compute(block, window, block.outputs[position], size);
        if (stride.step > 1) stride.blankOthers(block, block.outputs[position]);
      }
    }
    if (!values) return;
    values.push(block, block.inputs[0]);
    times?.push(block, block.times);
    if (plan.afresh.length === 0) return;
    const columns = plan.afreshPositions.map((position) => block.outputs[position]);
    for (let row = stride.first; row < block.length; row += stride.step) {
      const series = new Series(windowAt(values, row, size), times && windowAt(times, row, size));
      if (series.values.includes(Number.NaN)) continue;
      try {
        fillRow(series, plan.afresh, columns, row);
      } catch (error) {
        throw locate(error, { row });
      }
    }
  },
}) {}
