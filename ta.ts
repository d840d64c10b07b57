// `nopeek/ta`: the root's `ta` namespace as an entry. esbuild keeps all of a namespace that is exported again,
// but drops what is unused of one that is imported directly.
export * from "./transformers/indicators/ta-namespace/index.js";
