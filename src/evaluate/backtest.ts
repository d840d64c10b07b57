// The rows of one walk-forward fold after another, and the naive forecasts for them.
import { type LabelTiming, labelTiming } from "../engine/label-timing.js";
import { NopeekError } from "../errors.js";
import type { LabelMark } from "../frame/marks.js";
import type { Table } from "../frame/table.js";
import { pickNumbers } from "../math/pick.js";
import { bestOf, inputForecasts, LabelHistory, type NaiveForecast } from "./baselines.js";
import type { Fold, Span } from "./folds.js";
import type { TestRows } from "./scores.js";
import { type FoldPredictions, maskLabels, type Scorer } from "./scoring.js";
import type { Stages } from "./stages.js";
import { type Roles, Timeline } from "./timeline.js";
import type { Work } from "./work.js";

export class Backtest {
  /** The time of each row in time order, and the distinct times up to the last label. */
  readonly times: Float64Array;
  readonly moments: Float64Array;
  private readonly timeline: Timeline;
  private readonly timing: LabelTiming;
  /** From when each row's label may be trained on. */
  private readonly usableAt: Float64Array;

  constructor(
    private readonly data: Table,
    private readonly roles: Roles & { readonly target: string },
    mark: LabelMark,
    gap: Span | undefined,
    private readonly stages: Stages,
    private readonly scorer: Scorer,
  ) {
    // A pipeline without groups may still run on the rows of many series.
    const groupBy = roles.groupBy.length > 0 ? roles.groupBy : mark.groupBy.filter((name) => data.has(name));
    this.timeline = new Timeline(data, { ...roles, groupBy });
    this.timing = labelTiming(data, mark, roles);
    // Where nothing states the delay, the gap may stand for a horizon, which counts each series' own rows.
    const standsForDelay = mark.delay === undefined && typeof gap === "number";
    const afterGap = standsForDelay ? labelTiming(data, { delay: gap, groupBy }, roles).knownAt : [];
    this.usableAt = this.timing.knownAt.map((time, row) =>
      Number.isFinite(afterGap[row]) ? afterGap[row] : time,
    );
    const { order, times, moments } = this.timeline;
    this.times = pickNumbers(times, order);
    const lastLabelled = this.times[order.findLastIndex((row) => !Number.isNaN(scorer.target.labels[row]))];
    this.moments = moments.filter((moment) => moment <= lastLabelled);
  }

  run({ trainStart, trainEnd, testStart, testEnd }: Fold): Work<FoldPredictions> {
    const { target } = this.roles;
    const sources = this.timeline.order.subarray(trainStart, testEnd);
    const trainLength = trainEnd - trainStart;
    const isLabelled = (at: number): boolean => !Number.isNaN(this.scorer.target.labels[sources[at]]);
    // In a series that skips times, a label's horizon can reach across the gap.
    const isKnown = (at: number): boolean => this.usableAt[sources[at]] <= this.times[testStart];
    const fitRows = this.data.take(sources.subarray(0, trainLength)).asOrigin();
    const features = this.stages.compute({
      train: fitRows.extend(new Map([[target, maskLabels(fitRows, target, isKnown)]])),
      later: this.data.take(sources.subarray(trainLength)).asOrigin(),
      sources,
    });

    const train = this.pastWarmUp(features.returned, sources, features.warmUp).filter(
      (at) => at < trainLength && isLabelled(at) && isKnown(at),
    );
    if (train.length === 0) {
      const reason = `a fold has no labelled training row past the warm-up of ${features.warmUp} rows. Lower "folds" or "testSize", or raise "trainSize".`;
      throw new NopeekError("CANNOT_LEARN", reason);
    }
    const test = features.returned.filter((at) => at >= testStart - trainStart && isLabelled(at));
    return this.scorer.predict(features, { train, test, sources });
  }

  /** The best of the last known label, the mean, a season ago, and each of the `inputs` as it is. */
  baseline(
    { rows, actual, prior }: TestRows,
    inputs: readonly string[],
    season: Span | undefined,
  ): NaiveForecast {
    const { labels, classes } = this.scorer.target;
    if (classes) return prior;
    const { time, clock } = this.roles;
    const hasCalendar = time !== undefined && clock.timeUnit !== "count" && this.times.every(isOnCalendar);
    const history = new LabelHistory(labels, this.timing, this.timeline, hasCalendar ? clock : undefined);
    const last = history.last(rows, prior.predictions[0]);
    const [fallback] = last.predictions;
    const seasonal =
      season === undefined
        ? history.bestSeasonal(rows, fallback, actual)
        : [history.seasonal(season, rows, fallback)];
    return bestOf([prior, last, ...seasonal, ...inputForecasts(this.data, inputs, rows, fallback)], actual);
  }

  /**
   * Only a series that was there from the start owes its warm-up to where the data begins. One that comes later is
   * new, as some in the test rows will be, so the model learns from its first rows too.
   */
  private pastWarmUp(places: Int32Array, sources: Int32Array, warmUp: number): Int32Array {
    const { groups, times } = this.timeline;
    const seen: number[] = [];
    return places.filter((place) => {
      const row = sources[place];
      seen[groups[row]] ??= times[row] === times[sources[places[0]]] ? 0 : warmUp;
      return ++seen[groups[row]] >= warmUp;
    });
  }
}

/** Within some thousand years of 1970. */
function isOnCalendar(time: number): boolean {
  return Math.abs(time) < 5e13;
}
