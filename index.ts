export type { CreateOptions, FeatureSpec, LoadOptions } from "./src/engine/catalogue.js";
export type { Feature, SavedFeature } from "./src/engine/feature.js";
export type { FeatureClass } from "./src/engine/feature-class.js";
export type { GroupKey } from "./src/engine/group-status.js";
export type { SavedGroup } from "./src/engine/saved-group.js";
export type { Input, LearnedValues, Stage } from "./src/engine/step.js";
export type { StepInfo } from "./src/engine/step-info.js";
export type { Warning } from "./src/engine/warnings.js";
export { type ErrorCode, NopeekError, type WarningCode } from "./src/errors.js";
export { type AuditOptions, type AuditResult, auditLeakage, type Leak } from "./src/evaluate/audit.js";
export { checkFeature } from "./src/evaluate/check/check-feature.js";
export {
  type CrossValidateOptions,
  type CrossValidateResult,
  crossValidate,
} from "./src/evaluate/cross-validate.js";
export { type RollForwardOptions, rollForward } from "./src/evaluate/forecast/roll-forward.js";
export {
  type TrainingSet,
  type TrainingSetOptions,
  toModelRow,
  toTrainingSet,
} from "./src/evaluate/training-set.js";
export type { AsyncModel, Model } from "./src/evaluate/user-model.js";
export {
  type WalkForwardAsyncOptions,
  type WalkForwardOptions,
  type WalkForwardResult,
  walkForward,
  walkForwardAsync,
} from "./src/evaluate/walk-forward.js";
export type { Cell, Column } from "./src/frame/cells.js";
export { type Data, Frame, type Row } from "./src/frame/frame.js";
export type { Block } from "./src/kernels/block.js";
export * as kernels from "./src/kernels/index.js";
export type { Reducer } from "./src/math/operations.js";
export type { OptionInfo } from "./src/options/declare.js";
export * as option from "./src/options/option.js";
export { defineFeature, type FeatureDefinition } from "./src/steps/columns/define.js";
export { defineWindowFeature } from "./src/steps/columns/define-window.js";
export type { Sample } from "./src/steps/learning/sample.js";
export * from "./transformers/bars/functions.js";
export * from "./transformers/calendar/functions.js";
export {
  type CatalogueEntry,
  createFeature,
  listFeatures,
  listOptions,
  loadFeature,
  Pipeline,
  type PipelineOptions,
} from "./transformers/catalogue.js";
export * from "./transformers/extraction/functions.js";
export * from "./transformers/features.js";
export {
  type BacktestOptions,
  type BacktestResult,
  backtest,
} from "./transformers/forecasting/automatic/backtest.js";
export { type ForecastOptions, forecast } from "./transformers/forecasting/automatic/forecast.js";
export {
  type ForecastSuggestion,
  type ForecastSuggestOptions,
  suggestPipeline,
} from "./transformers/forecasting/automatic/suggest.js";
export type {
  TableSuggestion,
  TableSuggestOptions,
} from "./transformers/forecasting/automatic/suggest-table.js";
export * from "./transformers/forecasting/functions.js";
export * as ta from "./transformers/indicators/ta-namespace/index.js";
export * from "./transformers/selection/relevance/functions.js";
export * from "./transformers/synthesis/functions.js";
