// The accuracy of each choice of features on sets of the UCR archive, which is not part of this project.
//
//     node bench/ucr.mjs <folder> [choice ...]
//
// The folder holds <Name>_TRAIN.csv.gz and <Name>_TEST.csv.gz: no header, one series a line, its label first.
// A choice is "minirocket" or a preset, with ":trees" for boosted trees in place of the linear model.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import {
  crossValidate,
  DropConstant,
  extractFeatures,
  MiniRocket,
  Pipeline,
  seriesToRows,
} from "../dist/index.js";
import { printTable } from "./measure.mjs";

const TRAIN = "_TRAIN.csv.gz";
const [folder, ...asked] = process.argv.slice(2);
if (folder === undefined) {
  console.error("Usage: node bench/ucr.mjs <folder> [choice ...]");
  process.exit(2);
}
const choices = asked.length > 0 ? asked : ["minirocket", "catch22", "catch22:trees", "catch24", "efficient"];

function readSeries(file) {
  const lines = String(gunzipSync(readFileSync(join(folder, file))))
    .trim()
    .split("\n");
  return lines.map((line) => line.split(",")).map(([label, ...x]) => ({ label, x: x.map(Number) }));
}

function accuracy(choice, sets) {
  const [calculators, model] = choice.split(":");
  const isRocket = calculators === "minirocket";
  const [train, test] = sets.map((set) =>
    isRocket ? seriesToRows(set, { keep: "label" }) : extractFeatures(set, { keep: "label", calculators }),
  );
  const pipeline = new Pipeline({
    target: "label",
    steps: [isRocket ? new MiniRocket() : new DropConstant()],
  });
  return crossValidate(pipeline, train, { test, model }).accuracy;
}

const names = readdirSync(folder).flatMap((file) =>
  file.endsWith(TRAIN) ? [file.slice(0, -TRAIN.length)] : [],
);
const results = names.map((name) => {
  const sets = [name + TRAIN, `${name}_TEST.csv.gz`].map(readSeries);
  return choices.map((choice) => accuracy(choice, sets));
});
const means = choices.map((_, at) => results.reduce((sum, row) => sum + row[at], 0) / results.length);
printTable(
  "Accuracy on the archive's own test series",
  ["set", ...choices],
  [...results, means].map((row, at) => [names[at] ?? "mean", ...row.map((share) => share.toFixed(3))]),
);
