import { tableFromArrays } from "apache-arrow";
import { DataFrame, Series } from "danfojs-node";
import { type Frame, Lags } from "nopeek";
import { toDanfo } from "nopeek/danfo";
import { typeOf } from "../is.js";

const lags = new Lags();
typeOf(lags.preview(new DataFrame({ close: [1, 2] }))).is<Frame>();
typeOf(lags.preview(new Series([1, 2]))).is<Frame>();
typeOf(lags.preview(tableFromArrays({ close: new Float64Array(2) }))).is<Frame>();
typeOf(toDanfo(lags.fit([1, 2]))).is<DataFrame>();
