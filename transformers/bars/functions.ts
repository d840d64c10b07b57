export { type HistoryOptions, history } from "./history.js";
