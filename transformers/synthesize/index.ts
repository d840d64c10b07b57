export { TabularSynthesizer } from "./tabular-synthesizer.js";
