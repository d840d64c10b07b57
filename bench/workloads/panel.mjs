// 28 features of a panel in memory, beside nodejs-polars, on one thread each.
import { Pipeline } from "../../dist/index.js";
import { medianMilliseconds } from "../measure.mjs";
import { dailyCloses, PANEL_PIPELINE } from "../panel.mjs";
import { report, requireAlike } from "./result.mjs";

process.env.POLARS_MAX_THREADS = "1";
const { default: polars } = await import("nodejs-polars");
const { polarsFeatures } = await import("../peers/polars-panel.mjs");

const panel = dailyCloses();
const frame = polars.DataFrame(panel);
const ours = () => new Pipeline(PANEL_PIPELINE).fit(panel);
const theirs = () => frame.select(...polarsFeatures());

const lastOutputs = (result) => result.names.slice(3).map((name) => result.column(name).at(-1));
requireAlike("nodejs-polars", lastOutputs(ours()), theirs().row(frame.height - 1));
report("panel in memory, one thread", "nodejs-polars", "ms", await medianMilliseconds([ours, theirs], 5), {
  least: 4,
});
