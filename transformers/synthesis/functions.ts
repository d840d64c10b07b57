export { TabularSynthesizer } from "./tabular/tabular-synthesizer.js";
