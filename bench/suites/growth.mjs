// Guards against a cost that grows with the square of the columns or steps: ten times as many may cost 20 times as much.
import { Lags, loadFeature, Pipeline, Rolling, StandardScaler } from "../../dist/index.js";
import { figure, prices, printTable, verdict } from "../measure.mjs";

const MOST_GROWTH = 20;
const ROWS = 60;
const LIVE_ROWS = 20;
const TURNS = 3;

const names = (count) => Array.from({ length: count }, (_, number) => `x${number}`);
const mean = (columns, name) => new Rolling({ columns, name, window: 3, functions: ["mean"] });

/** Each gives the input's columns and the pipeline's options, for a usual size and for ten times that. */
const SHAPES = {
  "columns, by default": [300, (size) => [names(size), { steps: [mean(), new StandardScaler()] }]],
  "columns, named and selected": [
    300,
    (size) => {
      const select = names(size).map((name) => `${name}__m__mean`);
      return [names(size), { steps: [mean(names(size), "m")], select }];
    },
  ],
  "steps side by side": [100, (size) => [["x"], { steps: names(size).map((name) => mean("x", name)) }]],
  "steps, each with its column": [
    100,
    (size) => [names(size), { steps: names(size).map((columns) => new Lags({ columns, lags: [1] })) }],
  ],
};

function table(columns, firstRow, length) {
  const time = new Float64Array(length).map((_, row) => 86_400_000 * (firstRow + row));
  const symbol = Array.from(time, (_, row) => `S${row % 3}`);
  return { time, symbol, ...Object.fromEntries(columns.map((name, at) => [name, prices(length, at + 1)])) };
}

/** The milliseconds of processor time of each stage in a pipeline's life. */
function timeStages([columns, options]) {
  const [first, second, third] = [ROWS, ROWS, LIVE_ROWS].map((length, at) =>
    table(columns, at * ROWS, length),
  );
  const rows = Array.from(third.time, (_, row) =>
    Object.fromEntries(Object.entries(third).map(([name, cells]) => [name, cells[row]])),
  );
  const pipeline = new Pipeline({ time: "time", groupBy: "symbol", ...options });
  const stages = {
    fit: () => pipeline.fit(first),
    transform: () => pipeline.transform(second),
    update: () => rows.map((row) => pipeline.update(row)),
    "save and load": () => loadFeature(JSON.parse(JSON.stringify(pipeline))),
  };
  return Object.entries(stages).map(([stage, work]) => {
    globalThis.gc?.();
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return { stage, time: (user + system) / 1000 };
  });
}

printTable(
  "Ten times the columns or steps, in ms of processor time",
  ["what grows", "from", "stage", "usual", "ten times", "growth", "target"],
  Object.entries(SHAPES).flatMap(([name, [size, shape]]) => {
    const turns = Array.from({ length: TURNS }, () => [size, 10 * size].map(shape).map(timeStages));
    return turns[0][0].map(({ stage }, at) => {
      const [usual, large] = [0, 1].map((which) => Math.min(...turns.map((turn) => turn[which][at].time)));
      const target = `${MOST_GROWTH}×: ${verdict(large <= MOST_GROWTH * usual)}`;
      return [name, size, stage, figure(usual), figure(large), `${figure(large / usual)}×`, target];
    });
  }),
);
