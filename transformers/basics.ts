// The small subjects that most pipelines draw on. The command looks among them before it loads the others.

export * from "./averages/index.js";
export * from "./calendar/index.js";
export * from "./cleaning/index.js";
export * from "./differences/index.js";
export * from "./encoding/index.js";
export * from "./joins/index.js";
export * from "./scaling/index.js";
export * from "./windows/index.js";
