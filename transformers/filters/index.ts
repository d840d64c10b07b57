export { BaxterKingFilter } from "./baxter-king-filter.js";
export { ButterworthFilter } from "./butterworth-filter.js";
export { KalmanFilter, UnscentedKalmanFilter } from "./kalman-filters.js";
