export {
  AdvanceDeclineDifference,
  AdvanceDeclineRatio,
  AdvanceDeclineVolumeRatio,
  ArmsIndex,
} from "./advance-decline.js";
export { McClellanOscillator, McClellanSummationIndex } from "./mcclellan.js";
export { NewHighsNewLows, NewHighsNewLowsVolume } from "./new-highs-new-lows.js";
