// MiniRocket and catch22 against their authors' code, and the cost of a table of 10,000 columns.
import {
  crossValidate,
  extractFeatures,
  loadFeature,
  MiniRocket,
  Pipeline,
  StandardScaler,
  seriesToRows,
  toTrainingSet,
} from "../../dist/index.js";
import { figure, medianMilliseconds, nanosecondsPerRow, prices, printTable, verdict } from "../measure.mjs";

const SERIES = 200;

const walks = (points) => Array.from({ length: SERIES }, (_, at) => prices(points, at + 1));
const millisecondsEach = (work) => nanosecondsPerRow([work], SERIES)[0] / 1e6;

function transforming(points) {
  const rows = seriesToRows(walks(points));
  const rocket = new MiniRocket();
  rocket.fit(rows);
  return () => rocket.transform(rows);
}

function extracting(calculators, points) {
  const list = walks(points);
  return () => extractFeatures(list, { calculators });
}

console.log(
  "The authors' code is not run here. Its times are a stated baseline, from one thread of our hardware.",
);
printTable(
  "Against the stated baseline, in ms a series on one thread",
  ["features", "points", "nopeek", "the authors' code (stated)", "speed-up", "target"],
  [
    ["MiniRocket", 150, transforming(150), 1.1, "numba", 1],
    ["MiniRocket", 1000, transforming(1000), 7.2, "numba", 1],
    ["catch22", 1000, extracting("catch22", 1000), 2.1, "C", 2],
  ].map(([name, points, work, stated, language, wanted]) => {
    const ours = millisecondsEach(work);
    const target = `${wanted}×: ${verdict(stated / ours >= wanted)}`;
    return [name, points, ours.toFixed(2), `${stated} (${language})`, `${figure(stated / ours)}×`, target];
  }),
);

printTable(
  "The other choices, in ms a series",
  ["calculators", "150 points", "1,000 points"],
  ["catch24", "efficient"].map((preset) => [
    preset,
    ...[150, 1000].map((points) => millisecondsEach(extracting(preset, points)).toFixed(2)),
  ]),
);

const labelled = seriesToRows(
  walks(150).map((x) => ({ x, label: x.at(-1) > x[0] ? "up" : "down" })),
  { keep: "label" },
);
const scaled = () => new Pipeline({ target: "label", steps: [new MiniRocket(), new StandardScaler()] });
const pipeline = scaled();
const wide = pipeline.fit(labelled).select("label", "mini_rocket__*__z");
const saved = JSON.stringify(pipeline);
const WORKS = {
  "fit MiniRocket": () => new MiniRocket().fit(labelled),
  "fit it and a StandardScaler": () => scaled().fit(labelled),
  "transform with both": () => pipeline.transform(labelled),
  "save both": () => JSON.stringify(pipeline),
  "load both": () => loadFeature(JSON.parse(saved)),
  toTrainingSet: () => toTrainingSet(wide, { target: "label" }),
  "crossValidate MiniRocket, 5 folds": () => crossValidate(new MiniRocket(), labelled, { target: "label" }),
};
const times = await medianMilliseconds(Object.values(WORKS));
printTable(
  `${SERIES} series of 150 points, and 9,996 features`,
  ["work", "ms"],
  Object.keys(WORKS).map((name, at) => [name, figure(times[at])]),
);
