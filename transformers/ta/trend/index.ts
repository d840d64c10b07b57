export { SimpleMovingAverage } from "./simple-moving-average.js";
