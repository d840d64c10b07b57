export { Arithmetic } from "./arithmetic.js";
