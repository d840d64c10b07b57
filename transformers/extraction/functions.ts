export * as extract from "./calculators/index.js";
export type { CustomCalculator } from "./custom.js";
export { type ExtractOptions, extractFeatures } from "./extract-features.js";
export { calculatorsFromColumns } from "./from-columns.js";
export type { SeriesData } from "./long-table.js";
export { type CalculatorMap, presetCalculators } from "./presets.js";
export { type SeriesToRowsOptions, seriesToRows } from "./series-to-rows.js";
export type { Calculators } from "./settings.js";
