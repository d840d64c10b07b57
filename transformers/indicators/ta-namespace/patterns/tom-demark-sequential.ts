import { defineIndicator, RULE_OPTION } from "../../common/index.js";
import { LeanSequence } from "./demark/lean-sequence.js";
import { PublishedSequence } from "./demark/published-sequence.js";
import { CLOSE_LAG } from "./demark/terms.js";

/**
 * **Set `rule: "published"` unless you need LEAN's values.** The default keeps LEAN's countdown, which is not always
 * cleared for a new setup, and then counts past 13 without end. DeMark's published rule never passes 13.
 *
 * Counts the bars of a move towards its exhaustion. The main output is 1 in a buy setup, 5 on a perfect one's
 * last step, and 3 on a step of a buy countdown. The sell side mirrors it with 2, 6 and 4. Other bars, flat ones
 * included, give 0 and start nothing. In LEAN's rule:
 *
 * - A buy setup opens when `C < C[4]` follows `C[1] > C[5]`. Each further `C < C[4]` is a step, and any other bar
 *   ends it.
 * - Step 9 is perfect if L or `L[1]` is below both `L[2]` and `L[3]`. It starts the countdown, and sets
 *   `resistancePrice` to the highest high of the nine bars before it. If `C < L[2]` it sets the count to 1.
 *   Otherwise the count goes on from the last countdown's.
 * - In the countdown `C <= L[2]` is a step, and step 13 ends it. So does any other bar that closes above the
 *   resistance.
 *
 * The published rule differs as follows. A true high or low is stretched to the close before it.
 *
 * - Step 9 is also perfect on an equal low. `resistancePrice` is the highest true high of the setup's own nine bars.
 * - The countdown starts from 0, and step 9 of the setup may be its first step. Step 13 waits for a bar whose low is
 *   also at or below the close of step 8.
 * - Setups go on during a countdown. A complete one of the other side cancels it, and so does a true low above the
 *   resistance. One of the same side moves the resistance, and does not restart ("recycle") the count.
 * - A bar that is a step of both shows the countdown, unless it completes the setup.
 *
 * `setupPhaseStepCount` and `countdownPhaseStepCount` keep their last values between phases.
 *
 * Warm-up: 6 rows. `resistancePrice` and `supportPrice` are NaN until a setup of their side is complete.
 *
 * Missing values: the bar is [skipped](../indicators.md#missing-bars).
 *
 * @example
 * const close = [10, 10, 10, 10, 11, 9, 8, 12];
 * const counts = new ta.TomDemarkSequential().fit({ high: close, low: close, close });
 * counts.column("tds").slice(5); // => [1, 1, 0]
 * counts.column("tds__setupPhaseStepCount").slice(5); // => [1, 2, 2]
 */
export class TomDemarkSequential extends defineIndicator({
  type: "ta.TomDemarkSequential",
  summary: "DeMark's setups of 9 bars and countdowns of 13 (TDS).",
  reads: ["high", "low", "close"],
  options: { rule: RULE_OPTION },
  name: () => "tds",
  warmUp: () => CLOSE_LAG + 2,
  outputs: () => ["", "setupPhaseStepCount", "countdownPhaseStepCount", "supportPrice", "resistancePrice"],
  state: ({ options }) => ({
    sequence: options.rule === "lean" ? new LeanSequence() : new PublishedSequence(),
  }),
  run(block, { sequence }) {
    sequence.run(block);
  },
}) {}
