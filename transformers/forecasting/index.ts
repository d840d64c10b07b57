export { Autoregression } from "./autoregression.js";
export { FillGaps } from "./fill-gaps.js";
export { FourierTerms } from "./fourier-terms.js";
export { HoltWinters } from "./holt-winters.js";
export { SeasonalDecomposition } from "./seasonal-decomposition.js";
export { SeasonalTrendForecast } from "./seasonal-trend-forecast.js";
