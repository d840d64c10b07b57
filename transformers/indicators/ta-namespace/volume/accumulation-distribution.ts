// Chaikin's indicators, which sign a bar's volume by where it closes in its range.

import {
  type Block,
  type ParsedOptions,
  RollingWindow,
  RunningSum,
  subtract,
} from "../../../../src/authoring.js";
import {
  type Average,
  defineIndicator,
  exponentialAverage,
  moneyFlowVolume,
  periodOption,
  quotient,
} from "../../common/index.js";

const READS = ["high", "low", "close", "volume"] as const;

/**
 * The running sum of the money flow volume, `V (2C - H - L) / (H - L)`. A flat bar adds 0, as does one without
 * volume.
 *
 * Warm-up: none.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [12, 12, 11], low: [8, 8, 11], close: [11, 8, 11], volume: [100, 30, 70] };
 * new ta.AccumulationDistribution().fit(bars).column("ad"); // => [50, 20, 20]
 */
export class AccumulationDistribution extends defineIndicator({
  type: "ta.AccumulationDistribution",
  summary: "The running total of volume, weighted by where each bar closes in its range (AD).",
  reads: READS,
  name: () => "ad",
  state: () => ({ line: new RunningSum() }),
  run(block, { line }) {
    line.run(block, moneyFlowVolume(block), block.outputs[0]);
  },
}) {}

const OSCILLATOR_OPTIONS = {
  fastPeriod: periodOption(3, "The bars of the fast average."),
  slowPeriod: periodOption(10, "The bars of the slow average."),
};

type OscillatorOptions = ParsedOptions<typeof OSCILLATOR_OPTIONS>;
type OscillatorState = { line: RunningSum; fast: Average; slow: Average };

/** One indicator that goes by two names. */
const OSCILLATOR = {
  reads: READS,
  options: OSCILLATOR_OPTIONS,
  warmUp: ({ fastPeriod, slowPeriod }: OscillatorOptions): number => Math.max(fastPeriod, slowPeriod),
  state: ({ options }: { options: OscillatorOptions }): OscillatorState => ({
    line: new RunningSum(),
    fast: exponentialAverage(options.fastPeriod),
    slow: exponentialAverage(options.slowPeriod),
  }),
  run(block: Block, { line, fast, slow }: OscillatorState): void {
    const total = line.run(block, moneyFlowVolume(block));
    subtract(block, fast.run(block, total), slow.run(block, total), block.outputs[0]);
  },
};

/**
 * The fast minus the slow exponential average of `ta.AccumulationDistribution`. Flat bars and bars without
 * volume let it fade to 0.
 *
 * Warm-up: the longer period.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [12, 12, 11], low: [8, 8, 11], close: [11, 8, 11], volume: [100, 30, 70] };
 * const oscillator = new ta.AccumulationDistributionOscillator({ fastPeriod: 1, slowPeriod: 2 });
 * oscillator.fit(bars).column("adosc_1_2"); // => [NaN, -15, -5]
 */
export class AccumulationDistributionOscillator extends defineIndicator({
  type: "ta.AccumulationDistributionOscillator",
  summary: "The momentum of the accumulation/distribution line (ADOSC).",
  name: ({ fastPeriod, slowPeriod }) => `adosc_${fastPeriod}_${slowPeriod}`,
  ...OSCILLATOR,
}) {}

/**
 * Another name for `ta.AccumulationDistributionOscillator`: the fast minus the slow exponential average of
 * `ta.AccumulationDistribution`. Flat bars and bars without volume let it fade to 0.
 *
 * Warm-up: the longer period.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [12, 12, 11], low: [8, 8, 11], close: [11, 8, 11], volume: [100, 30, 70] };
 * new ta.ChaikinOscillator({ fastPeriod: 1, slowPeriod: 2 }).fit(bars).column("cho_1_2"); // => [NaN, -15, -5]
 */
export class ChaikinOscillator extends defineIndicator({
  type: "ta.ChaikinOscillator",
  summary: "The accumulation/distribution oscillator, under its author's name (CHO).",
  name: ({ fastPeriod, slowPeriod }) => `cho_${fastPeriod}_${slowPeriod}`,
  ...OSCILLATOR,
}) {}

/**
 * The sum of the money flow volume, `V (2C - H - L) / (H - L)`, divided by the sum of the volume: from -1 to 1.
 * A flat bar has no money flow, and a window without volume gives 0.
 *
 * Warm-up: n rows.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const bars = { high: [12, 12, 11], low: [8, 8, 11], close: [11, 8, 11], volume: [70, 30, 70] };
 * new ta.ChaikinMoneyFlow({ period: 2 }).fit(bars).column("cmf_2"); // => [NaN, 0.05, -0.3]
 */
export class ChaikinMoneyFlow extends defineIndicator({
  type: "ta.ChaikinMoneyFlow",
  summary: "Where recent bars closed in their ranges, weighted by volume (CMF).",
  reads: READS,
  options: { period: periodOption(20) },
  name: ({ period }) => `cmf_${period}`,
  warmUp: ({ period }) => period,
  state: ({ options: { period } }) => ({
    flows: new RollingWindow(period),
    volumes: new RollingWindow(period),
  }),
  run(block, { flows, volumes }) {
    const flow = flows.push(block, moneyFlowVolume(block)).sum();
    quotient(block, 1, flow, volumes.push(block, block.inputs[3]).sum(), 0, block.outputs[0]);
  },
}) {}
