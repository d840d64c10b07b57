// What an audit and a walk-forward score cost, in fits of the same pipeline.
import {
  auditLeakage,
  Lags,
  makeTarget,
  Pipeline,
  Rolling,
  StandardScaler,
  walkForward,
} from "../../dist/index.js";
import { figure, nanosecondsPerRow, prices, printTable } from "../measure.mjs";

const LENGTH = 20_000;
const close = prices(LENGTH);
const data = makeTarget({ day: close.map((_, row) => row), close }, { column: "close" });
const steps = [new Lags(), new Rolling({ columns: "close", window: 20 }), new StandardScaler()];
const pipeline = new Pipeline({ time: "day", target: "target", steps });

const works = {
  fit: () => pipeline.fit(data),
  "auditLeakage, 64 cuts": () => auditLeakage(pipeline, data),
  "walkForward, 5 folds": () => walkForward(pipeline, data),
};
const times = nanosecondsPerRow(Object.values(works), LENGTH);
printTable(
  "Three steps on 20,000 rows, in ns a row",
  ["call", "time", "in fits"],
  Object.keys(works).map((name, at) => [name, figure(times[at]), figure(times[at] / times[0])]),
);
