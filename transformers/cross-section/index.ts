export { CrossSectional } from "./cross-sectional.js";
export { ScheduledUniverse } from "./universe/scheduled-universe.js";
