// Ehlers' indicators of the dominant cycle, with TA-Lib's start.
import { copy, defineIndicator } from "../../common/index.js";
import { CyclePeriod, CyclePhase, LATE_START, Trendline } from "./cycle-measures.js";
import { DEGREES_PER_RADIAN, DominantCycle } from "./dominant-cycle.js";

const SHORT_WARM_UP = 33;
const LONG_WARM_UP = 64;
const LEAD_DEGREES = 45;
/** A price this far from the trendline, as a fraction of it, is in a trend. */
const TREND_DISTANCE = 0.015;

function sineOf(degrees: number): number {
  return Math.sin(degrees / DEGREES_PER_RADIAN);
}

/**
 * With P the last period of the cycle before its final smoothing, Ehlers' Hilbert transform is
 * `h(z) = (0.0962 (z - z[6]) + 0.5769 (z[2] - z[4])) (0.075 P + 0.54)`. The input is averaged with the weights 4, 3, 2
 * and 1, and h of that is the detrended price d. The main output and `inPhase` are `d[3]`, and `quadrature` is `h(d)`.
 * A flat series gives 0. LEAN's `ta.HilbertTransform` is an earlier, different filter.
 *
 * Warm-up: 33 rows. The start fades over some hundred more.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const close = Array.from({ length: 206 }, (_, row) => 100 + Math.sin((Math.PI * row) / 10)); // 20 bars a cycle
 * const phasor = new ta.HilbertPhasor().fit({ close });
 * Math.hypot(phasor.column("close__ht_phasor")[205], phasor.column("close__ht_phasor__quadrature")[205]).toFixed(0); // => "1"
 */
export class HilbertPhasor extends defineIndicator({
  type: "ta.HilbertPhasor",
  summary: "The dominant cycle's in-phase and quadrature parts (HT_PHASOR).",
  name: () => "ht_phasor",
  warmUp: () => SHORT_WARM_UP,
  outputs: () => ["", "inPhase", "quadrature"],
  state: () => ({ cycle: new DominantCycle() }),
  run(block, { cycle }) {
    const { inPhase, quadrature } = cycle.run(block, block.inputs[0]);
    copy(block, inPhase, block.outputs[0]);
    copy(block, inPhase, block.outputs[1]);
    copy(block, quadrature, block.outputs[2]);
  },
}) {}

/**
 * 360 degrees over the angle by which the smoothed `ta.HilbertPhasor` turns in a bar. That is held within 0.67 and
 * 1.5 times the last period, and within 6 and 50 bars. It is then smoothed exponentially, by 0.2 and again by 0.33.
 * A flat series has no cycle, so the value there means nothing.
 *
 * Warm-up: 33 rows. The start fades over some hundred more.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const close = Array.from({ length: 206 }, (_, row) => 100 + Math.sin((Math.PI * row) / 10)); // 20 bars a cycle
 * Math.round(new ta.HilbertDominantCyclePeriod().fit({ close }).column("close__ht_dcperiod")[205]); // => 20
 */
export class HilbertDominantCyclePeriod extends defineIndicator({
  type: "ta.HilbertDominantCyclePeriod",
  summary: "The bars in the dominant cycle, from 6 to 50 (HT_DCPERIOD).",
  name: () => "ht_dcperiod",
  warmUp: () => SHORT_WARM_UP,
  state: () => ({ period: new CyclePeriod() }),
  run(block, { period }) {
    period.run(block, block.inputs[0], block.outputs[0]);
  },
}) {}

/**
 * P is the `ta.HilbertDominantCyclePeriod`, n is P rounded, and s is the input averaged with the weights 4, 3, 2
 * and 1. With sums over k from 0 to n - 1, and angles in degrees:
 *
 *     phase = atan2(sum sin(360 k / n) s[k], sum cos(360 k / n) s[k]) + 90 + 360 / P
 *
 * A crest is at 90 and a trough at 270. A flat window gives `90 + 360 / P`. It costs O(P) a row.
 *
 * Warm-up: 64 rows. The start fades over some hundred more.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const close = Array.from({ length: 206 }, (_, row) => 100 + Math.sin((Math.PI * row) / 10)); // 20 bars a cycle
 * const phase = new ta.HilbertDominantCyclePhase().fit({ close }).column("close__ht_dcphase");
 * Math.round(phase[205] / 10) * 10; // => 90
 */
export class HilbertDominantCyclePhase extends defineIndicator({
  type: "ta.HilbertDominantCyclePhase",
  summary: "Where the price stands in its dominant cycle, from -45 to 315 degrees (HT_DCPHASE).",
  name: () => "ht_dcphase",
  warmUp: () => LONG_WARM_UP,
  state: () => ({ period: new CyclePeriod(LATE_START), phase: new CyclePhase() }),
  run(block, { period, phase }) {
    const { periods, smoothed } = period.run(block, block.inputs[0]);
    phase.run(block, smoothed, periods, block.outputs[0]);
  },
}) {}

/**
 * The main output and `sine` are the sine of the `ta.HilbertDominantCyclePhase`, and `leadSine` that of 45 degrees
 * more. The two cross shortly before a cycle turns. On a flat series they mean nothing.
 *
 * Warm-up: 64 rows. The start fades over some hundred more.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const close = Array.from({ length: 206 }, (_, row) => 100 + Math.sin((Math.PI * row) / 10)); // 20 bars a cycle
 * new ta.HilbertSineWave().fit({ close }).column("close__ht_sine")[205].toFixed(1); // => "1.0"
 */
export class HilbertSineWave extends defineIndicator({
  type: "ta.HilbertSineWave",
  summary: "The sine of the dominant cycle's phase, and one that leads it (HT_SINE).",
  name: () => "ht_sine",
  warmUp: () => LONG_WARM_UP,
  outputs: () => ["", "sine", "leadSine"],
  state: () => ({ period: new CyclePeriod(LATE_START), phase: new CyclePhase() }),
  run(block, { period, phase }) {
    const [out, sine, leadSine] = block.outputs;
    const { periods, smoothed } = period.run(block, block.inputs[0]);
    const phases = phase.run(block, smoothed, periods);
    for (let row = 0; row < block.length; row++) {
      out[row] = sine[row] = sineOf(phases[row]);
      leadSine[row] = sineOf(phases[row] + LEAD_DEGREES);
    }
  },
}) {}

/**
 * The mean of the last P values, where P is the `ta.HilbertDominantCyclePeriod` rounded. The last four such means are
 * averaged with the weights 4, 3, 2 and 1. A flat series gives its price. It costs O(P) a row.
 *
 * Warm-up: 64 rows. The start fades over some hundred more.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const close = Array.from({ length: 206 }, (_, row) => 100 + Math.sin((Math.PI * row) / 10)); // 20 bars a cycle
 * new ta.HilbertTrendline().fit({ close }).column("close__ht_trendline")[205].toFixed(6); // => "100.000000"
 */
export class HilbertTrendline extends defineIndicator({
  type: "ta.HilbertTrendline",
  summary: "The price without its dominant cycle: Ehlers' instantaneous trendline (HT_TRENDLINE).",
  name: () => "ht_trendline",
  warmUp: () => LONG_WARM_UP,
  state: () => ({ period: new CyclePeriod(LATE_START), trendline: new Trendline() }),
  run(block, { period, trendline }) {
    const [prices] = block.inputs;
    trendline.run(block, prices, period.run(block, prices).periods, block.outputs[0]);
  },
}) {}

/**
 * With P the `ta.HilbertDominantCyclePeriod`, it is 0 for a cycle if the two lines of the `ta.HilbertSineWave`
 * crossed less than P / 2 bars ago, counting that bar, or if the phase rose by 0.67 to 1.5 times `360 / P`. Otherwise
 * it is 1 for a trend, as on a flat series. It is always 1 while the smoothed price is 1.5% or more from the
 * `ta.HilbertTrendline`.
 *
 * Warm-up: 64 rows. The start fades over some hundred more.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const close = Array.from({ length: 206 }, (_, row) => 100 + Math.sin((Math.PI * row) / 10)); // 20 bars a cycle
 * new ta.HilbertTrendMode().fit({ close }).column("close__ht_trendmode")[205]; // => 0
 */
export class HilbertTrendMode extends defineIndicator({
  type: "ta.HilbertTrendMode",
  summary: "1 in a trend and 0 in a cycle (HT_TRENDMODE).",
  name: () => "ht_trendmode",
  warmUp: () => LONG_WARM_UP,
  state: () => ({
    period: new CyclePeriod(LATE_START),
    phase: new CyclePhase(),
    trendline: new Trendline(),
    lastPhase: 0,
    barsSinceCross: 0,
  }),
  run(block, state) {
    const [prices] = block.inputs;
    const { periods, smoothed } = state.period.run(block, prices);
    const phases = state.phase.run(block, smoothed, periods);
    const trendline = state.trendline.run(block, prices, periods);
    const leads = (phase: number): boolean => sineOf(phase + LEAD_DEGREES) > sineOf(phase);
    for (let row = 0; row < block.length; row++) {
      const phase = phases[row];
      if (Number.isNaN(phase)) continue;
      state.barsSinceCross = leads(phase) === leads(state.lastPhase) ? state.barsSinceCross + 1 : 1;
      const pace = ((phase - state.lastPhase) * periods[row]) / 360;
      state.lastPhase = phase;
      const isCycling = state.barsSinceCross < periods[row] / 2 || (pace > 0.67 && pace < 1.5);
      const isFar = trendline[row] !== 0 && Math.abs(smoothed[row] / trendline[row] - 1) >= TREND_DISTANCE;
      block.outputs[0][row] = isFar || !isCycling ? 1 : 0;
    }
  },
}) {}
