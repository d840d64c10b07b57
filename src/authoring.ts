// What the catalogue builds its features from: its only way into the engine. The root entry exports the part that
// users need for their own.

export {
  arrivesInOrder,
  factorizeKeys,
  keyOf,
  labelsOf,
  timeOrder,
} from "./engine/arrangement.js";
export { type Feature, type SavedFeature, STATE_FORMAT } from "./engine/feature.js";
export type { FeatureClass, NoOptions } from "./engine/feature-class.js";
export { findUnsetTime } from "./engine/fit-checks.js";
export type { GroupKey } from "./engine/group-status.js";
export { Group, type Schedule } from "./engine/groups.js";
export { labelTiming, longerDelay } from "./engine/label-timing.js";
export { checkMeasuredTimes, type InstantCheck, knownTimesCheck } from "./engine/measured-times.js";
export { Partition } from "./engine/partition.js";
export { labelList, listLabels } from "./engine/result-marks.js";
export { SimilarLabels } from "./engine/similar-labels.js";
export type { Input, Lag, Lineage, Scope, Writes } from "./engine/step.js";
export { type Concern, directWarn, type Warn } from "./engine/warnings.js";
export {
  type Cell,
  type Column,
  copyColumn,
  holdsOnlyNumbers,
  isMissing,
  isNumeric,
  toCell,
  toNumbers,
} from "./frame/cells.js";
export { type Data, Frame, type Row, toTable } from "./frame/frame.js";
export {
  bucketRows,
  classCodes,
  type Factors,
  factorize,
  labelKey,
  toChoices,
  toLabel,
  toLabelKey,
} from "./frame/labels.js";
export { type LabelMark, mergeMarks, NO_MARKS } from "./frame/marks.js";
export { expandNames, isPattern, matches, missingColumn } from "./frame/patterns.js";
export { toPlainColumns } from "./frame/plain.js";
export { Table } from "./frame/table.js";
export { AdaptiveAverage } from "./kernels/adaptive-average.js";
export {
  add,
  combine,
  divide,
  multiply,
  ratio,
  rescale,
  subtract,
  unscale,
  wherePresent,
  writeBands,
} from "./kernels/arithmetic.js";
export { type Block, ReusableBlock } from "./kernels/block.js";
export { approach, ExponentialAverage, isSettled } from "./kernels/exponential-average.js";
export { History } from "./kernels/history.js";
export { RunningSum } from "./kernels/running-sum.js";
export { TimeDecayedAverage } from "./kernels/time-decayed-average.js";
export { CommonTotals } from "./kernels/window/common-totals.js";
export { DISTINCT } from "./kernels/window/distinct.js";
export { efficiencies } from "./kernels/window/efficiency.js";
export { writeFirst, writeLast } from "./kernels/window/ends.js";
export type { WindowSize } from "./kernels/window/layout.js";
export { LINE_PARTS, lines } from "./kernels/window/line.js";
export { LINEAR_MEANS } from "./kernels/window/linear-mean.js";
export { PairedWindow } from "./kernels/window/paired-window.js";
export { PivotTracker } from "./kernels/window/pivot-tracker.js";
export { PRODUCTS } from "./kernels/window/product.js";
export { RollingWindow } from "./kernels/window/rolling-window.js";
export { kurtosis, skewness } from "./kernels/window/shape.js";
export { longestSpan, TimedLags } from "./kernels/window/timed-lags.js";
export type { Statistic } from "./kernels/window/trackers.js";
export { fillStretch, type Stretch, type WindowView } from "./kernels/window/view.js";
export { WaitingRows } from "./kernels/window/waiting-rows.js";
export type { Weighting, Weights } from "./kernels/window/weighted.js";
export { WindowStatistic } from "./kernels/window/window-statistic.js";
export { checkFunctionNames, checkMinPeriods } from "./options/checks.js";
export {
  custom,
  delay,
  duration,
  fixedDuration,
  type Option,
  type OptionSchemas,
  type Presence,
  type Range,
} from "./options/declare.js";
export { type OneOrMore, oneOrMore } from "./options/one-or-more.js";
export * as option from "./options/option.js";
export { count, flag, text } from "./options/option.js";
export { type GivenOptions, invalidOption, type ParsedOptions, parseOptions } from "./options/parse.js";
export {
  COLUMN_OPTIONS,
  names,
  resolveSettings,
  type Settings,
  SHARED_OPTIONS,
  type StepOptions,
} from "./options/settings.js";
export { TIME_OPTIONS, timeZoneOption } from "./options/time-options.js";
export { Kernel, RecordKernel, type State } from "./state/carried.js";
export type { Undo } from "./state/journal.js";
export { decode, encode } from "./state/json.js";
export { NumberKernel } from "./state/number-kernel.js";
export { damagedState, double, listOf, readSaved, wholeNumber } from "./state/validate.js";
export {
  type ColumnRules,
  chooseColumns,
  inAnyCase,
  unitInputs,
  wantedColumns,
} from "./steps/columns/binding.js";
export { type AllOptions, defineFeature, type FeatureDefinition } from "./steps/columns/define.js";
export type { Bound, Reads } from "./steps/columns/definition.js";
export { keepsAny } from "./steps/columns/naming.js";
export { type Compiled, defineCompiled } from "./steps/define-compiled.js";
export { cannotLearn, completeRows, pickRows, type Sample, splitByGroup } from "./steps/learning/sample.js";
export { runByGroup } from "./steps/rows/by-group.js";
export { defineRowStep } from "./steps/rows/define.js";
export type { RowBatch, RowState } from "./steps/rows/definition.js";
export { defineSelector } from "./steps/selector/define.js";
