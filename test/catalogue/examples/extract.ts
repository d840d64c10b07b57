export default {
  RollingExtractor: [{ columns: ["x"], window: 8 }],
};
