export { Imputer } from "./imputer.js";
export { Winsorizer } from "./winsorizer.js";
