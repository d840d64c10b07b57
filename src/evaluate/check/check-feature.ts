import { type AnyFeature, executorOf, Feature } from "../../engine/feature.js";
import { rowTimes, type Timekeeping } from "../../engine/label-timing.js";
import { hasCode, NopeekError } from "../../errors.js";
import { type Data, Frame, toTable } from "../../frame/frame.js";
import { ascendingOrder } from "../../math/order.js";
import { seededRandom } from "../../math/random.js";
import { count } from "../../options/option.js";
import { parseOptions } from "../../options/parse.js";
import { show } from "../../wording.js";
import { LAWS } from "./laws.js";
import { syntheticData } from "./synthetic.js";
import { pickFrameRows, Trial } from "./trial.js";

const CHECK_OPTIONS = { seed: count("Seeds the cuts and the made-up rows.", { min: 0, default: 0 }) };
const FEWEST_ROWS = 4;

/**
 * Tests the six laws on fresh copies of a feature or pipeline, and throws `LAW_BROKEN` with every law that
 * it breaks. The first half of `data` is fitted. Without `data`, rows are made up to suit the options.
 */
export function checkFeature(feature: AnyFeature, data?: Data, options?: { readonly seed?: number }): void {
  if (!(feature instanceof Feature)) {
    throw new NopeekError(
      "INVALID_CALL",
      `checkFeature takes a feature made with new, but got ${show(feature)}.`,
    );
  }
  const random = seededRandom(parseOptions(CHECK_OPTIONS, options, "checkFeature").seed);
  const { blueprint, outline } = executorOf(feature);
  const rows =
    data === undefined ? syntheticData(outline, random) : inTimeOrder(Frame.from(data), outline.settings);
  if (rows.length < FEWEST_ROWS) {
    throw new NopeekError(
      "INVALID_DATA",
      `checkFeature needs at least ${FEWEST_ROWS} rows, but got ${rows.length}.`,
    );
  }

  const trial = new Trial(blueprint, rows, random, data === undefined ? undefined : Frame.from(data));
  const findings = LAWS.flatMap(([name, check], position) => {
    try {
      check(trial);
      return [];
    } catch (error) {
      if (!hasCode(error, "LAW_BROKEN") && !hasCode(error, "INVALID_STATE")) throw error;
      return [`law ${position + 1} (${name}): ${error.reason}`];
    }
  });
  if (findings.length > 0)
    throw new NopeekError("LAW_BROKEN", `it breaks ${findings.join(";\n")}.`, { step: blueprint.type });
}

/** A copy without marks, so that the altered copies are like it. */
function inTimeOrder(frame: Frame, settings: Timekeeping): Frame {
  return pickFrameRows(frame, [...ascendingOrder(rowTimes(toTable(frame), settings))]);
}
