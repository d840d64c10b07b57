// What a relevance test costs a column, beside one sort of it.
import { relevanceTable } from "../../dist/index.js";
import { figure, nanosecondsPerRow, printTable, seededRandom } from "../measure.mjs";

const LENGTH = 100_000;
const COLUMNS = 20;
const random = seededRandom();
const real = () => new Float64Array(LENGTH).map(random);
const binary = () => real().map(Math.round);

function tableOf(makeTarget, makeFeature) {
  const features = Array.from({ length: COLUMNS }, (_, number) => [`x${number}`, makeFeature()]);
  return { y: makeTarget(), ...Object.fromEntries(features) };
}

const tables = {
  Kendall: tableOf(real, real),
  "Kolmogorov-Smirnov": tableOf(real, binary),
  "Mann-Whitney": tableOf(binary, real),
  Fisher: tableOf(binary, binary),
};
const unsorted = Array.from({ length: COLUMNS }, real);
const [sort, ...tests] = nanosecondsPerRow(
  [
    () => unsorted.map((column) => column.toSorted()),
    ...Object.values(tables).map((table) => () => relevanceTable(table, { target: "y" })),
  ],
  LENGTH * COLUMNS,
);

printTable(
  "Relevance tests on 100,000 rows, in ns a cell",
  ["test", "time", "over Float64Array.sort"],
  Object.keys(tables).map((name, at) => [name, figure(tests[at]), `${(tests[at] / sort).toFixed(2)}×`]),
);
