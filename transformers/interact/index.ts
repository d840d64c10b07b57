export { MultiplyDivide } from "./multiply-divide.js";
