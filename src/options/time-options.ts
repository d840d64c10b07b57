// The shared options that say what times mean, and the clock that they give a step.
import * as v from "valibot";
import { Clock, type MarketDays, type TimeOptions } from "../time/clock.js";
import { TIME_UNITS } from "../time/epoch.js";
import { TIME_ZONE_NAME, timeZoneName } from "../time/zone.js";
import { custom, metadataOf, type Option, type OptionSchemas } from "./declare.js";
import { choice } from "./option.js";

const SHARED_ZONE = "isSharedZone";

/** The shared `timeZone`, for a step that describes it in its own words. `listedDefault` is for the reference only. */
export function timeZoneOption(doc: string, listedDefault?: "UTC"): Option<string, { optional: true }> {
  const schema = v.pipe(timeZoneName, v.metadata({ [SHARED_ZONE]: true, listedDefault }));
  return custom(doc, TIME_ZONE_NAME, schema, { optional: true });
}

export const TIME_OPTIONS = {
  timeZone: timeZoneOption("The time zone of days, weeks, months and dates without a time. By default UTC."),
  timeUnit: choice("The unit of times that are numbers. By default epoch milliseconds.", TIME_UNITS, {
    optional: true,
  }),
};

/** How one step departs from its pipeline's clock. */
export interface TimeFacts {
  /** A user's feature may have a `timeZone` or `timeUnit` of its own meaning, which the engine leaves alone. */
  readonly privateTimeOptions?: readonly string[];
  readonly marketDays?: MarketDays;
}

export function privateTimeOptions(own: OptionSchemas = {}): string[] {
  const isShared = (schema: v.GenericSchema): boolean => SHARED_ZONE in metadataOf(schema);
  return Object.keys(TIME_OPTIONS).filter((name) => Object.hasOwn(own, name) && !isShared(own[name]));
}

/** The inherited clock itself, unless the step changes it. */
export function resolveClock(
  options: TimeOptions,
  { privateTimeOptions: unread = [], marketDays }: TimeFacts,
  inherited = Clock.UTC,
): Clock {
  const ownZone = unread.includes("timeZone") ? undefined : options.timeZone;
  const timeZone = ownZone ?? marketDays?.timeZone ?? inherited.timeZone;
  const timeUnit = (unread.includes("timeUnit") ? undefined : options.timeUnit) ?? inherited.timeUnit;
  const isSame = !marketDays && timeZone === inherited.timeZone && timeUnit === inherited.timeUnit;
  return isSame ? inherited : new Clock({ timeZone, timeUnit }, marketDays);
}
