export { HilbertPhase } from "./hilbert-phase.js";
export { Periodogram } from "./periodogram.js";
export { RollingFourier } from "./rolling-fourier.js";
