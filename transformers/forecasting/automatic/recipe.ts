// From a few choices to the steps of a forecasting pipeline.
import type { FeatureSpec } from "../../../src/engine/catalogue.js";
import { everyOf } from "../../../src/evaluate/forecast/every.js";
import { type History, typicalLength } from "../../../src/evaluate/forecast/history.js";
import { holdsQuantities } from "../../../src/evaluate/training-set.js";
import { DAY } from "../../../src/time/dates.js";
import { meanLength } from "../../../src/time/spacing.js";
import { type Part, pastFormulas, reference } from "./past-formulas.js";
import { hasCalendar, type Seasons } from "./seasons.js";

const MOST_CATEGORIES = 20;
/** The seasons that a usual value is the median of, and the mean. */
const USUAL = { median: 5, mean: 12 };

/** What is known of the series before any candidate is tried. */
export interface Profile {
  readonly history: History;
  readonly seasons: Seasons;
  readonly known: readonly string[];
  readonly length: number;
  readonly lowest: number;
  readonly isCount: boolean;
  readonly lacksRows: boolean;
  readonly lacksValues: boolean;
}

export interface Recipe {
  readonly power: "none" | "log" | "root";
  /** Whether each series is divided by its deviation, or only centred. After a log, errors are relative either way. */
  readonly scales: boolean;
  /** The lag of the target's difference; 0 for none. */
  readonly difference: number;
  readonly parts: readonly Part[];
}

/** A pipeline as its file holds it. */
export interface PipelineSpec extends FeatureSpec {
  readonly type: "Pipeline";
  readonly options: { readonly steps: readonly FeatureSpec[]; readonly [option: string]: unknown };
}

export function profileOf(history: History, seasons: Seasons, known: readonly string[]): Profile {
  const { series } = history;
  const lowestOf = (least: number, value: number): number => (value < least ? value : least);
  return {
    history,
    seasons,
    known,
    length: typicalLength(history),
    lowest: series.reduce((least, { values }) => values.reduce(lowestOf, least), Number.POSITIVE_INFINITY),
    isCount: series.every(({ values }) =>
      values.every((value) => Number.isInteger(value) || Number.isNaN(value)),
    ),
    lacksRows: series.some(({ steps }) => steps[steps.length - 1] - steps[0] >= steps.length),
    lacksValues: series.some(({ values }) => values.some(Number.isNaN)),
  };
}

/** The pipeline of the seasonal naive forecast: the value of one season ago. */
export function naiveSpec(profile: Profile, season: number): PipelineSpec {
  const { target } = profile.history.layout;
  const steps = [...gapSteps(profile), { type: "Lags", options: { columns: target, lags: [season] } }];
  return pipelineSpec(profile, target, steps, [`${target}__lags__*`]);
}

export function recipeSpec(profile: Profile, { power, scales, difference, parts }: Recipe): PipelineSpec {
  const { history, seasons, lacksRows, lacksValues } = profile;
  const { target, groupBy } = history.layout;
  const steps = gapSteps(profile);
  /** Adds a step on one column, and gives the name of its output. */
  const add = (type: string, columns: string, name: string, options: object): string => {
    steps.push({ type, options: { columns, name, ...options } });
    return `${columns}__${name}`;
  };
  // A count may yet be 0, so it gets the log of 1 + x.
  const method = profile.lowest > 0 && !profile.isCount && power === "log" ? "box-cox" : "yeo-johnson";
  const curve = { method, lambda: power === "log" ? 0 : 0.5, standardize: false };
  const curved = power === "none" ? target : add("PowerTransformer", target, power, curve);
  const scaled = add("StandardScaler", curved, scales ? "z" : "centred", {
    ...(groupBy.length > 0 && { learnPerGroup: true }),
    ...(!scales && { withStd: false }),
  });
  const label = difference > 0 ? add("Difference", scaled, "change", { lag: difference }) : scaled;

  const level = lacksRows || lacksValues ? `${target}__filled` : scaled;
  if (level !== scaled) {
    const x = reference(scaled);
    const standIn = seasons.periods[0]
      ? `fillMissing(lag(${x}, ${seasons.periods[0]}), ffill(${x}))`
      : `ffill(${x})`;
    steps.push({
      type: "Formula",
      options: { name: target, formulas: { filled: `fillMissing(${x}, ${standIn})` } },
    });
  }
  const usual = (period: number, statistic: keyof typeof USUAL): string => {
    const name = `usual_${period}`;
    const window = { window: USUAL[statistic], every: period, shift: period, minPeriods: 1 };
    return `${add("Rolling", level, name, { ...window, functions: [statistic] })}__${statistic}`;
  };
  const past = pastFormulas({ level, usual, difference, parts, seasons, length: profile.length });
  steps.push({ type: "Formula", options: { name: "past", ...past } });

  const calendar = parts.includes("calendar") ? calendarSteps(profile) : [];
  const yearly = parts.includes("yearly terms")
    ? [{ type: "FourierTerms", options: { period: "1y", order: 4 } }]
    : [];
  const known = parts.includes("known columns") ? knownSteps(profile, difference) : { steps: [], select: [] };
  const select = [
    "past__*",
    ...calendar.map(() => "calendar__*"),
    ...yearly.map(() => "fourier_1y__*"),
    ...known.select,
  ];
  return pipelineSpec(profile, label, [...steps, ...calendar, ...yearly, ...known.steps], select);
}

export function calendarSteps({ history }: Profile): FeatureSpec[] {
  const { spacing } = history.layout;
  const step = meanLength(spacing);
  if (!hasCalendar(history) || step > 200 * DAY) return [];
  const withinWeek = [
    ...(step < DAY ? [step < 3_600_000 ? "minuteOfDay" : "hour"] : []),
    "weekday",
    "isWeekend",
  ];
  const parts = spacing.unit === "months" ? ["month"] : step >= 7 * DAY ? ["week"] : withinWeek;
  return [{ type: "CalendarFeatures", options: { parts } }];
}

/** Quantities are also read at the lags of the target. Text is one-hot encoded. */
function knownSteps(
  { history, known, seasons }: Profile,
  difference: number,
): { steps: FeatureSpec[]; select: string[] } {
  const quantities = known.filter((name) => holdsQuantities(history.table.raw(name)));
  const texts = known.filter((name) => !quantities.includes(name));
  const lags = [...new Set([1, difference, seasons.periods[0]])].filter((lag) => lag > 0);
  const [season] = seasons.periods;
  // With these, a model can take past offers out of the target's usual value.
  const usual = {
    columns: [...quantities, ...texts.map((name) => `${name}__is__*`)],
    name: "usual",
    window: USUAL.mean,
    every: season,
    shift: season,
    minPeriods: 1,
    functions: ["mean"],
  };
  const encoder = { columns: texts, name: "is", maxCategories: MOST_CATEGORIES };
  return {
    steps: [
      ...(quantities.length > 0 ? [{ type: "Lags", options: { columns: quantities, lags } }] : []),
      ...(texts.length > 0 ? [{ type: "OneHotEncoder", options: encoder }] : []),
      ...(season ? [{ type: "Rolling", options: usual }] : []),
    ],
    select: [...quantities.flatMap((name) => [name, `${name}__*`]), ...texts.map((name) => `${name}__is__*`)],
  };
}

function gapSteps({ history, lacksRows }: Profile): FeatureSpec[] {
  const every = everyOf(history.layout.spacing);
  if (!lacksRows || every === undefined) return [];
  // Counts are stepped through as if they were milliseconds.
  return [{ type: "FillGaps", options: { every, ...(hasCalendar(history) ? {} : { timeUnit: "ms" }) } }];
}

function pipelineSpec(
  { history }: Profile,
  label: string,
  steps: FeatureSpec[],
  features: string[],
): PipelineSpec {
  const { time, groupBy, clock } = history.layout;
  const options = {
    time,
    ...(clock.timeZone && { timeZone: clock.timeZone }),
    ...(clock.timeUnit && { timeUnit: clock.timeUnit }),
    ...(groupBy.length > 0 && { groupBy }),
    target: label,
    steps,
    select: [time, ...groupBy, label, ...features],
  };
  return { type: "Pipeline", options };
}
