import type { Schedule } from "../../engine/groups.js";
import type { Scope } from "../../engine/step.js";
import { pickNumbers } from "../../math/pick.js";
import { findAbsence } from "../../time/absent-rows.js";
import { showInstant } from "../../time/instant.js";
import { show } from "../../wording.js";

/** For a step that counts rows, at its first fit. */
export function warnOfUnevenRows({ times, order, bounds, keys }: Schedule, { settings, warn }: Scope): void {
  if (!times) return;
  const ordered = order ? pickNumbers(times, order) : times;
  const series = keys.map((_, code) => ordered.subarray(bounds[code], bounds[code + 1]));
  const absence = findAbsence(series, settings.clock);
  if (!absence) return;
  const owner = settings.groupBy.length > 0 ? `the group ${show(keys[absence.series])}` : "the series";
  const [from, to] = [absence.from, absence.to].map((time) =>
    Math.abs(time) < 1e8 ? time : showInstant(time),
  );
  const reason = `it counts rows, but ${owner} is regular and lacks some, as between ${from} and ${to}. It then reads the wrong times. Put FillGaps before it, or give a duration such as "7d" where it takes one.`;
  warn({ code: "UNEVEN_ROWS", reason, column: settings.time });
}
