export default {
  SelectRelevant: [
    { target: "y" },
    {
      target: "y",
      time: "when",
      groupBy: "store",
      labelDelay: 3,
      fdrLevel: 0.2,
      hypothesesIndependent: true,
    },
  ],
};
